namespace EarRecognizer.Core
{
    /// <summary>What one utterance was taken for.</summary>
    public sealed class Decision
    {
        /// <summary>In place of an <see cref="Amount"/>, where none was said.</summary>
        public const int NoAmount = -1;

        private readonly Model _model;

        internal Decision(Model model)
        {
            _model = model;
            Labels = new int[model.Graph.TrailLength];
        }

        public long StartHop { get; internal set; }

        /// <summary>The hop after the last one with speech.</summary>
        public long EndHop { get; internal set; }

        /// <summary>The last hop of the first frame that was scored.</summary>
        public long FirstFrameHop { get; internal set; }

        /// <summary>False where some of the word's audio was lost. Such a word is never accepted.</summary>
        public bool IsWhole { get; internal set; }

        public int Frames { get; internal set; }

        /// <summary>The index of the likeliest command word, accepted or not.</summary>
        public int BestWord { get; internal set; }

        /// <summary>By how many bits the best word beat the next word and the "other" models. Negative if one of those won.</summary>
        public int MarginQ8 { get; internal set; }

        /// <summary>How clearly the best word won, from 0 to <see cref="Decider.CertainQ15"/>.</summary>
        public int ConfidenceQ15 { get; internal set; }

        public bool IsAccepted { get; internal set; }

        /// <summary>The accepted word is the wake word, which tells the robot nothing.</summary>
        public bool IsWake => IsAccepted && BestWord == _model.WakeWord;

        /// <summary>
        /// The word's robot code, or <see cref="RobotCodes.NotRecognized"/>. It is <see cref="RobotCodes.None"/> for the
        /// wake word, for whatever is said while the recognizer waits for that, and for a word that only changes the mode.
        /// </summary>
        public byte Code { get; internal set; }

        /// <summary>The number that was said with the word, or <see cref="NoAmount"/>.</summary>
        public int Amount { get; internal set; } = NoAmount;

        /// <summary>The mode from now on, as an index into <see cref="Model.Modes"/>.</summary>
        public int Mode { get; internal set; }

        /// <summary>It was rejected, but may have been meant to replace the command just before it. Stop the robot.</summary>
        public bool TakesBack { get; internal set; }

        /// <summary>The words that were heard. Each use makes a new string.</summary>
        public string Text => Phrase.Text(Phrase.Labels(_model, Labels, LabelCount), _model.Words[BestWord]);

        /// <summary>The grammar's own tags on those words, each as name=value. Each use makes a new array.</summary>
        public string[] Tags => Phrase.Tags(Phrase.Labels(_model, Labels, LabelCount));

        /// <summary>Its first <see cref="LabelCount"/> say which of <see cref="Model.Labels"/> were heard, without allocating.</summary>
        public int[] Labels { get; }

        public int LabelCount { get; internal set; }
    }
}
