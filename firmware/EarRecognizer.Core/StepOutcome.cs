namespace EarRecognizer.Core
{
    public enum StepOutcome
    {
        /// <summary>Nothing waits.</summary>
        Idle,

        ScoredFrame,

        /// <summary><see cref="Recognizer.Decision"/> holds a new word.</summary>
        Decided,

        /// <summary>A frame was scored that belongs to no word. Only <see cref="Recognizer.StepOneFrame"/> gives this.</summary>
        PassedFrame,
    }
}
