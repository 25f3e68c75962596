namespace EarRecognizer.Link
{
    /// <summary>The board as it is now. Its counters wrap.</summary>
    public sealed class BoardStatus
    {
        public BoardMode Mode { get; set; }

        public Fault Fault { get; set; }

        public LiveTopics Watched { get; set; }

        /// <summary>Bit 0 is the ready LED, bits 1 to 4 the code and bit 5 the acknowledgement.</summary>
        public int Leds { get; set; }

        /// <summary>Since power-on.</summary>
        public int ClockMs { get; set; }

        /// <summary>Hops of audio that the recognizer has heard.</summary>
        public int Hops { get; set; }

        public int Overruns { get; set; }

        /// <summary>By the processor's clock; 0 in the first second.</summary>
        public int SampleRateMillihertz { get; set; }

        /// <summary>Log2 of an amplitude; see <see cref="Core.Listener.LevelQ8"/>.</summary>
        public int LevelQ8 { get; set; }

        public int NoiseFloorQ8 { get; set; }

        /// <summary>The recent mean time to score one frame.</summary>
        public int FrameUs { get; set; }

        /// <summary>The longest time between two audio reads since the last status.</summary>
        public int WorstLoopUs { get; set; }

        /// <summary>The number of the latest <see cref="WordResult"/>.</summary>
        public int Results { get; set; }

        /// <summary>Codes that the robot never acknowledged.</summary>
        public int Unacknowledged { get; set; }

        public int TakesWaiting { get; set; }

        /// <summary>Takes that were lost for want of memory.</summary>
        public int TakesDropped { get; set; }

        /// <summary>Frames from the PC with a wrong CRC.</summary>
        public int DamagedFrames { get; set; }

        /// <summary>After unexpected exceptions, since power-on.</summary>
        public int Restarts { get; set; }

        /// <summary>The model has a wake word, and no command but the stop word counts until it is said.</summary>
        public bool IsAsleep { get; set; }

        /// <summary>The robot stands because someone began to speak. See <see cref="Setting.HaltOnVoice"/>.</summary>
        public bool IsHaltedByVoice { get; set; }

        /// <summary>The stored settings have other pins than those in use.</summary>
        public bool AwaitsReset { get; set; }

        /// <summary>The mode of the model's grammar.</summary>
        public int GrammarMode { get; set; }

        public VehicleState Vehicle { get; set; }

        /// <summary>An earlier release's status ends before some of the last fields, which then read as false or 0.</summary>
        public static BoardStatus Read(FieldReader reader) => new()
        {
            Mode = (BoardMode)reader.U8(),
            Fault = (Fault)reader.U8(),
            Watched = (LiveTopics)reader.U8(),
            Leds = reader.U8(),
            ClockMs = reader.I32(),
            Hops = reader.I32(),
            Overruns = reader.I32(),
            SampleRateMillihertz = reader.I32(),
            LevelQ8 = reader.I16(),
            NoiseFloorQ8 = reader.I16(),
            FrameUs = reader.I32(),
            WorstLoopUs = reader.I32(),
            Results = reader.U16(),
            Unacknowledged = reader.U16(),
            TakesWaiting = reader.U16(),
            TakesDropped = reader.U16(),
            DamagedFrames = reader.U16(),
            Restarts = reader.U16(),
            IsAsleep = reader.Remaining > 0 && reader.Flag(),
            IsHaltedByVoice = reader.Remaining > 0 && reader.Flag(),
            AwaitsReset = reader.Remaining > 0 && reader.Flag(),
            GrammarMode = reader.Remaining > 0 ? reader.U8() : 0,
            Vehicle = reader.Remaining > 0 ? (VehicleState)reader.U8() : VehicleState.Unknown,
        };

        public void Write(FieldWriter writer)
        {
            writer.U8((int)Mode);
            writer.U8((int)Fault);
            writer.U8((int)Watched);
            writer.U8(Leds);
            writer.I32(ClockMs);
            writer.I32(Hops);
            writer.I32(Overruns);
            writer.I32(SampleRateMillihertz);
            writer.U16(LevelQ8);
            writer.U16(NoiseFloorQ8);
            writer.I32(FrameUs);
            writer.I32(WorstLoopUs);
            writer.U16(Results);
            writer.U16(Unacknowledged);
            writer.U16(TakesWaiting);
            writer.U16(TakesDropped);
            writer.U16(DamagedFrames);
            writer.U16(Restarts);
            writer.Flag(IsAsleep);
            writer.Flag(IsHaltedByVoice);
            writer.Flag(AwaitsReset);
            writer.U8(GrammarMode);
            writer.U8((int)Vehicle);
        }
    }
}
