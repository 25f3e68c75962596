namespace EarRecognizer.App.Devices
{
    /// <summary>The reference board's GPIO numbers.</summary>
    internal static class Pins
    {
        public const int I2sBitClock = 26;
        public const int I2sWordSelect = 25;
        public const int I2sData = 35;
        public const int I2cData = 21;
        public const int I2cClock = 22;
        public const int RobotTransmit = 32;
        public const int RobotReceive = 34;
        public const int PcTransmit = 33;
        public const int PcReceive = 27;
        public const int ReadyLed = 4;
        public const int CodeLed1 = 13;
        public const int CodeLed2 = 14;
        public const int CodeLed4 = 18;
        public const int CodeLed8 = 19;
        public const int AcknowledgeLed = 23;
        public const int RunButton = 36;
        public const int SamplingButton = 39;
    }
}
