namespace EarRecognizer.Core
{
    /// <summary>
    /// From cepstra to codes: a fixed mean and gain, the model's layers if it has any, and then in each
    /// stream the largest of 128 outputs, which for K-means weights is the nearest codeword.
    /// </summary>
    internal sealed class Quantizer
    {
        private readonly Model _model;
        private readonly Layer[] _layers;
        private readonly ICodebook[] _codebooks;
        private readonly short[] _scaled = new short[Framing.FeatureCount];
        private short[] _output;
        private int _frameInPass;

        public Quantizer(Model model, IMatrixFactory matrices)
        {
            _model = model;
            _output = _scaled;
            _layers = new Layer[model.Layers.Length];
            for (int i = 0; i < _layers.Length; i++)
            {
                _layers[i] = new Layer(model.Bytes, model.Layers[i], matrices);
            }

            _codebooks = new ICodebook[model.StreamCount];
            for (int i = 0; i < _codebooks.Length; i++)
            {
                _codebooks[i] = matrices.CreateCodebook(model.Bytes, model.Codebooks[i]);
            }
        }

        /// <summary>False for a frame that has no codes of its own, and only feeds the layers.</summary>
        public bool Quantize(short[] featuresQ6, bool isFirst, byte[] codes)
        {
            short[]? values = Transform(featuresQ6, isFirst, out int first);
            for (int stream = 0; values != null && stream < _codebooks.Length; stream++)
            {
                codes[stream] = _codebooks[stream].Search(values, first);
            }

            return values != null;
        }

        /// <summary>What the codebooks see, from <paramref name="first"/> on; or null. The array is reused.</summary>
        public short[]? Transform(short[] featuresQ6, bool isFirst, out int first)
        {
            short[] meansQ6 = _model.FeatureMeansQ6;
            short[] gainsQ8 = _model.FeatureGainsQ8;
            short[] values = _scaled;
            for (int i = 0; i < Framing.FeatureCount; i++)
            {
                int value = ((featuresQ6[i] - meansQ6[i]) * gainsQ8[i]) >> 8;
                values[i] = value is > Model.MaxValue or < -Model.MaxValue ? Layer.Limit(value) : (short)value;
            }

            // The first layer sees every frame. All layers run once a pass, and the last then answers for the frames to come.
            Timing timing = _model.Timing;
            _frameInPass = isFirst ? 0 : (_frameInPass + 1) % timing.FramesPerPass;
            foreach (Layer layer in _layers)
            {
                layer.Remember(values, isFirst);
                if (_frameInPass != 0)
                {
                    break;
                }

                values = layer.Apply();
            }

            _output = _frameInPass == 0 ? values : _output;
            first = _frameInPass * _output.Length / timing.CodedFrames;
            return _frameInPass < timing.CodedFrames ? _output : null;
        }
    }
}
