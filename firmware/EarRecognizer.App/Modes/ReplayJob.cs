using EarRecognizer.App.Links;
using EarRecognizer.Core;
using EarRecognizer.Link;

namespace EarRecognizer.App.Modes
{
    /// <summary>Runs uploaded audio through a recognizer that is not the robot's. The results are its parcel.</summary>
    internal sealed class ReplayJob : Job
    {
        // A word is at least four hops long, and may have begun in the piece before.
        private const int MaxResults = (PcLink.MaxReplayBytes / 2 / Framing.Hop / 4) + 2;

        private readonly Recognizer _recognizer;
        private readonly byte[] _pcm;
        private readonly WordResult _result = new();
        private readonly FieldWriter _results = new(new byte[MaxResults * PcLink.MaxPayload]);
        private int _offset;

        public ReplayJob(Recognizer recognizer, byte[] pcm)
        {
            _recognizer = recognizer;
            _pcm = pcm;
        }

        public override bool Step()
        {
            StepOutcome outcome = _recognizer.StepOneFrame();
            if (outcome is StepOutcome.ScoredFrame or StepOutcome.PassedFrame)
            {
                return false;
            }

            if (outcome == StepOutcome.Decided)
            {
                _result.Describe(_recognizer);
                _result.Write(_results);
            }
            else if (_pcm.Length - _offset >= 2)
            {
                _offset += 2 * _recognizer.Feed(_pcm, _offset, (_pcm.Length - _offset) / 2, 2);
            }
            else
            {
                Parcel = new Parcel(_results);
                Value = Parcel.Length;
                return true;
            }

            return false;
        }
    }
}
