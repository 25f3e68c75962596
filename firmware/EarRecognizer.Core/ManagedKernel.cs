using System;

namespace EarRecognizer.Core
{
    /// <summary>The kernel in C#: the reference, and what the stock image runs.</summary>
    public sealed class ManagedKernel : ISignalKernel
    {
        private readonly IMatrixFactory _matrices;
        private Model? _model;
        private Mfcc? _mfcc;
        private Quantizer? _quantizer;
        private Search? _search;

        public ManagedKernel()
            : this(new PackedMatrixFactory())
        {
        }

        internal ManagedKernel(IMatrixFactory matrices) => _matrices = matrices;

        public void Load(Model model)
        {
            // Preparing the weights takes the interpreter most of a second, and frame 0 resets all else.
            if (model == _model)
            {
                return;
            }

            _model = null;
            _mfcc = new Mfcc(model.IsLight);
            _quantizer = new Quantizer(model, _matrices);
            _search = new Search(model, _matrices);
            _model = model;
        }

        public void Listen(byte[] pcm, int offset, int stride, short[] ring, int position, int[] activity) =>
            HopMeter.Listen(pcm, offset, stride, ring, position, activity);

        public void Score(short[] ring, int position, int frameIndex, short[] featuresQ6, byte[] codes, int[] costsQ8)
        {
            if (_mfcc == null || _quantizer == null || _search == null)
            {
                throw new InvalidOperationException("Load a model before scoring.");
            }

            _mfcc.Compute(ring, position, featuresQ6);
            if (_quantizer.Quantize(featuresQ6, frameIndex == 0, codes))
            {
                _search.Step(codes, frameIndex == 0, costsQ8);
            }
        }
    }
}
