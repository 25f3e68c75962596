namespace EarRecognizer.Link
{
    /// <summary>Why a code goes to the robot.</summary>
    public enum SendReason
    {
        Command,
        Rejected,
        Timeout,
        Fault,
        Boot,
        Capture,
        Flash,
        Replay,
        Probe,
        Settings,

        /// <summary>Someone began to speak while the robot moved, and <see cref="Setting.HaltOnVoice"/> is on.</summary>
        Voice,
    }
}
