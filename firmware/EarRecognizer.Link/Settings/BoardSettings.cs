using System;
using EarRecognizer.Core;

namespace EarRecognizer.Link
{
    /// <summary>The board's settings, always within their ranges. They start as the reference board's, and <see cref="Wiring"/> says whether they fit together.</summary>
    public sealed class BoardSettings
    {
        public const int Count = 38;
        public const int ModelThreshold = -1;

        /// <summary>A second, and more where the interpreter scores.</summary>
        public const int UsualDelay = -1;

        private const int FormatVersion = 1;
        private const int EntryBytes = 5;

        private readonly int[] _values = new int[Count];

        public BoardSettings()
        {
            this[Setting.Threshold] = ModelThreshold;
            this[Setting.Resends] = 3;
            this[Setting.MotionTimeoutMs] = 5000;
            this[Setting.RobotBaud] = 115200;
            this[Setting.WakeWindowMs] = 10000;
            this[Setting.MaxDelayMs] = UsualDelay;
            this[Setting.SpeedMmPerS] = 500;
            this[Setting.TurnDegreesPerS] = 45;
            BoardProfiles.Apply(BoardKind.Reference, this);
        }

        private BoardSettings(BoardSettings other) => Array.Copy(other._values, _values, Count);

        public BoardKind Board => (BoardKind)_values[(int)Setting.Board];

        public MicrophoneKind Microphone => (MicrophoneKind)_values[(int)Setting.Microphone];

        public RobotProtocol Protocol => (RobotProtocol)_values[(int)Setting.RobotProtocol];

        public int this[Setting setting]
        {
            get => _values[(int)setting];
            set => _values[(int)setting] = Allows(setting, value) ? value : throw new ArgumentOutOfRangeException(nameof(value));
        }

        public static int Least(Setting setting) => setting switch
        {
            Setting.GainDb => -17,
            Setting.Threshold => ModelThreshold,
            Setting.MaxDelayMs => UsualDelay,
            Setting.RobotBaud => 2400,
            Setting.CodecInput or Setting.TurnDegreesPerS => 1,
            Setting.SpeedMmPerS => 10,
            >= Wiring.FirstPin and <= Wiring.LastPin => Wiring.NoPin,
            _ => 0,
        };

        public static int Most(Setting setting) => setting switch
        {
            Setting.GainDb => 30,
            Setting.Threshold => 1000,
            Setting.Resends => 10,
            Setting.MotionTimeoutMs or Setting.WakeWindowMs or Setting.MaxDelayMs => 600000,
            Setting.RobotBaud => 921600,
            Setting.Microphone or Setting.CodecInput => 2,
            Setting.Board => BoardProfiles.Count - 1,
            Setting.RobotProtocol or Setting.TextEnd => 3,
            Setting.TextRepeatMs => 60000,
            Setting.SpeedMmPerS => 10000,
            Setting.TurnDegreesPerS => 360,
            >= Wiring.FirstPin and <= Wiring.LastPin => ChipPins.Highest,
            _ => 1,
        };

        public static bool Allows(Setting setting, int value) => value >= Least(setting) && value <= Most(setting);

        /// <summary>It says what is on the board, or means something only with a part of it.</summary>
        public static bool IsOfHardware(Setting setting) =>
            setting is Setting.Microphone or Setting.GainDb or Setting.Channel or Setting.PushToTalk or Setting.Buzzer or (>= Setting.CodecInput and <= Wiring.LastPin);

        /// <summary>Null if the bytes are damaged or a value is out of range. Unknown settings are skipped, and absent ones keep their defaults.</summary>
        public static BoardSettings? Parse(byte[] bytes, int offset, int length) => new BoardSettings().With(bytes, offset, length);

        /// <summary>As <see cref="Parse"/>, but absent settings stay as they are here. An earlier release's PC does not send the newer ones.</summary>
        public BoardSettings? With(byte[] bytes, int offset, int length)
        {
            var reader = new FieldReader();
            reader.Start(bytes, offset, length);
            if (reader.U8() != FormatVersion || reader.Remaining % EntryBytes != 0)
            {
                return null;
            }

            var settings = new BoardSettings(this);
            while (reader.Remaining > 0)
            {
                int number = reader.U8();
                int value = reader.I32();
                if (number >= Count)
                {
                    continue;
                }

                if (!Allows((Setting)number, value))
                {
                    return null;
                }

                settings._values[number] = value;
            }

            return settings;
        }

        /// <summary>The confidence that a word needs, given the model's own threshold.</summary>
        public int ThresholdQ15For(int modelThresholdQ15) =>
            this[Setting.Threshold] == ModelThreshold ? modelThresholdQ15 : ((this[Setting.Threshold] * Decider.CertainQ15) + 500) / 1000;

        public bool Differs(BoardSettings other, Setting setting) => this[setting] != other[setting];

        public bool Has(Setting pin) => _values[(int)pin] != Wiring.NoPin;

        /// <summary>False if the two differ in anything that takes effect only at a reset.</summary>
        public bool IsWiredLike(BoardSettings other)
        {
            for (int number = (int)Setting.Board; number <= (int)Wiring.LastPin; number++)
            {
                if (_values[number] != other._values[number])
                {
                    return false;
                }
            }

            return true;
        }

        /// <summary>False if the two differ in how the robot is spoken to.</summary>
        public bool SpeaksLike(BoardSettings other) => !Differs(other, Setting.RobotProtocol) && !Differs(other, Setting.RobotBaud) && !Differs(other, Setting.Resends)
            && !Differs(other, Setting.TextEnd) && !Differs(other, Setting.TextRepeatMs) && !Differs(other, Setting.SpeedMmPerS) && !Differs(other, Setting.TurnDegreesPerS);

        /// <summary>A copy that has the other's settings wherever <see cref="IsOfHardware"/> holds.</summary>
        public BoardSettings WithHardwareOf(BoardSettings other)
        {
            var settings = new BoardSettings(this);
            for (int number = 0; number < Count; number++)
            {
                settings._values[number] = IsOfHardware((Setting)number) ? other._values[number] : _values[number];
            }

            return settings;
        }

        public byte[] ToBytes()
        {
            var writer = new FieldWriter(new byte[1 + (Count * EntryBytes)]);
            writer.U8(FormatVersion);
            for (int number = 0; number < Count; number++)
            {
                writer.U8(number);
                writer.I32(_values[number]);
            }

            return writer.Buffer;
        }
    }
}
