namespace EarRecognizer.Link
{
    /// <summary>The settings' numbers, as stored and sent. A number never changes its meaning.</summary>
    public enum Setting
    {
        /// <summary>A <see cref="MicrophoneKind"/>.</summary>
        Microphone = 0,

        /// <summary>The codec's gain, on top of 20 dB.</summary>
        GainDb = 1,

        /// <summary>0 for the left I2S slot, 1 for the right.</summary>
        Channel = 2,

        /// <summary>The confidence that a word needs, in thousandths, or <see cref="BoardSettings.ModelThreshold"/>.</summary>
        Threshold = 3,

        PushToTalk = 4,

        /// <summary>A <see cref="Link.RobotProtocol"/>.</summary>
        RobotProtocol = 5,

        Resends = 6,

        /// <summary>0 turns the timeout off.</summary>
        MotionTimeoutMs = 7,

        RobotBaud = 8,

        /// <summary>1 if a buzzer stands in place of the acknowledgement LED.</summary>
        Buzzer = 9,

        /// <summary>1 stops a moving robot as soon as anyone begins to speak.</summary>
        HaltOnVoice = 10,

        /// <summary>How long after the wake word or a command the next command counts. With 0 none needs the wake word.</summary>
        WakeWindowMs = 11,

        /// <summary>How long after its end a word may still be sent, or <see cref="BoardSettings.UsualDelay"/>. 0 sets no limit.</summary>
        MaxDelayMs = 12,

        /// <summary>Which of the ES8388's two inputs has the microphone: 1 or 2.</summary>
        CodecInput = 13,

        /// <summary>A <see cref="BoardKind"/>. This and the settings after it, up to the last pin, take effect at the next reset.</summary>
        Board = 14,

        /// <summary>1 if an LED lights when its pin is low.</summary>
        LedsActiveLow = 15,

        MasterClockPin = 16,
        BitClockPin = 17,
        WordSelectPin = 18,
        AudioDataPin = 19,
        I2cDataPin = 20,
        I2cClockPin = 21,
        RobotTransmitPin = 22,
        RobotReceivePin = 23,
        PcTransmitPin = 24,
        PcReceivePin = 25,
        ReadyLedPin = 26,
        CodeLed1Pin = 27,
        CodeLed2Pin = 28,
        CodeLed4Pin = 29,
        CodeLed8Pin = 30,
        AcknowledgeLedPin = 31,
        RunButtonPin = 32,
        SamplingButtonPin = 33,

        /// <summary>A <see cref="Link.TextEnd"/>.</summary>
        TextEnd = 34,

        /// <summary>How often the text protocol repeats a motion while it lasts. 0 sends it once.</summary>
        TextRepeatMs = 35,

        /// <summary>How fast a MAVLink vehicle is driven.</summary>
        SpeedMmPerS = 36,

        TurnDegreesPerS = 37,
    }

    public enum MicrophoneKind
    {
        Wm8960 = 0,
        Inmp441 = 1,
        Es8388 = 2,
    }

    public enum RobotProtocol
    {
        OneByte = 0,
        Framed = 1,
        Text = 2,
        Mavlink = 3,
    }

    /// <summary>What follows each text.</summary>
    public enum TextEnd
    {
        Lf = 0,
        Cr = 1,
        CrLf = 2,
        None = 3,
    }
}
