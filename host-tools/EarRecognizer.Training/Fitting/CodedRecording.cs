using EarRecognizer.Core;
using EarRecognizer.Training.Recognition;

namespace EarRecognizer.Training.Fitting;

/// <summary>
/// A recording that is put through the network once, and can then be heard quickly by any model with the same network.
/// The frames that get scored depend on the sound alone, so each hearing asks for the same codes in the same order.
/// </summary>
internal sealed class CodedRecording(short[] samples)
{
    private readonly List<(short Level, byte[]? Codes)> _frames = [];

    /// <summary>The words that the firmware accepts. One hearing at a time.</summary>
    public IEnumerable<int> AcceptedBy(Model model) => HeardBy(model).Where(heard => heard.IsAccepted).Select(heard => heard.BestWord);

    public IReadOnlyList<Utterance> HeardBy(Model model) => Transcriber.Transcribe(model, [samples], kernel: new Kernel(_frames));

    private sealed class Kernel(List<(short Level, byte[]? Codes)> frames) : ISignalKernel
    {
        private Mfcc? _mfcc;
        private Quantizer? _quantizer;
        private Search? _search;
        private int _next;

        public void Load(Model model) => (_mfcc, _quantizer, _search) = (new Mfcc(model.IsLight), new Quantizer(model, VectorMatrix.Factory), new Search(model, VectorMatrix.Factory));

        public void Listen(byte[] pcm, int offset, int stride, short[] ring, int position, int[] activity) => HopMeter.Listen(pcm, offset, stride, ring, position, activity);

        public void Score(short[] ring, int position, int frameIndex, short[] featuresQ6, byte[] codes, int[] costsQ8)
        {
            if (_next == frames.Count)
            {
                _mfcc!.Compute(ring, position, featuresQ6);
                frames.Add((featuresQ6[0], _quantizer!.Quantize(featuresQ6, frameIndex == 0, codes) ? [.. codes] : null));
            }

            (featuresQ6[0], byte[]? kept) = frames[_next++];
            if (kept is not null)
            {
                _search!.Step(kept, frameIndex == 0, costsQ8);
            }
        }
    }
}
