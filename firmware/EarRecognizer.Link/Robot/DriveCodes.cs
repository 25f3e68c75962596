namespace EarRecognizer.Link
{
    /// <summary>What the codes of the shipped models ask of a robot. An amount is meters, degrees for a turn, or a level of speed.</summary>
    public static class DriveCodes
    {
        public const int Forward = 1;
        public const int Back = 2;
        public const int Left = 3;
        public const int Right = 4;
        public const int Go = 6;

        /// <summary>Its amount is from 1 to <see cref="FullSpeed"/>, and holds from the next motion on.</summary>
        public const int Speed = 10;

        public const int Climb = 11;
        public const int Descend = 12;

        public const int FullSpeed = 9;
    }
}
