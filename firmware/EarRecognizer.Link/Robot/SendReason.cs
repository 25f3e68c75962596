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

        /// <summary>A word was older than <see cref="Setting.MaxDelayMs"/>, or the robot moved while audio was lost or was that old.</summary>
        Late,

        /// <summary>The program that drives the robot is ending. A real board never does.</summary>
        Exit,

        /// <summary>A word that was rejected came so soon after a command that it may have been meant to replace it.</summary>
        Correction,

        /// <summary>The robot could not be told the word: the protocol has no way to say it, or the robot would not take it.</summary>
        Unsent,
    }
}
