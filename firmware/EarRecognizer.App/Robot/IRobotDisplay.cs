using EarRecognizer.Link;

namespace EarRecognizer.App.Robot
{
    /// <summary>Shows what the robot has been told: a board's LEDs, or a computer's events. It must not wait.</summary>
    internal interface IRobotDisplay
    {
        /// <summary>The word's code has gone to the robot.</summary>
        void ShowWord(WordResult word);

        /// <summary>The robot was stopped though nobody said so.</summary>
        /// <param name="unsentWord">The word that the stop has taken the place of, where that is known.</param>
        void ShowHalt(SendReason reason, int stopCode, WordResult? unsentWord);

        void ShowFault(Fault fault);

        /// <summary>The robot has acknowledged a spoken command.</summary>
        void ShowObeyed();
    }
}
