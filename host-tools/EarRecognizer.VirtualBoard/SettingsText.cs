using System.Globalization;
using EarRecognizer.Common;
using EarRecognizer.Link;

namespace EarRecognizer.VirtualBoard;

/// <summary>The board's settings by the names and in the units that users write.</summary>
internal static class SettingsText
{
    private static readonly (string, int)[] Switch = [("off", 0), ("on", 1)];

    public static IReadOnlyList<SettingText> All { get; } =
    [
        new(Setting.Microphone, "microphone", "The chip on the I2S bus.", [("wm8960", 0), ("inmp441", 1), ("es8388", 2)]),
        new(Setting.GainDb, "gain", "The codec's gain in dB, on top of 20.", [], Scale: 1),
        new(Setting.Channel, "channel", "The I2S slot that has the microphone.", [("left", 0), ("right", 1)]),
        new(Setting.Threshold, "threshold", "The confidence that a word needs.", [("model", BoardSettings.ModelThreshold)], Scale: 1000),
        new(Setting.PushToTalk, "push-to-talk", "Hear words only while button 1 is held.", Switch),
        new(Setting.RobotProtocol, "robot-protocol", "How commands go to the robot.", [("one-byte", 0), ("framed", 1), ("text", 2), ("mavlink", 3)]),
        new(Setting.Resends, "resends", "How often an unacknowledged code is sent again.", [], Scale: 1),
        new(Setting.MotionTimeoutMs, "motion-timeout", "Seconds after a motion word until the robot is stopped.", [("off", 0)], Scale: 1000),
        new(Setting.RobotBaud, "robot-baud", "The speed of the robot's UART.", [], Scale: 1),
        new(Setting.Buzzer, "buzzer", "A buzzer stands in place of the acknowledgement LED.", Switch),
        new(Setting.HaltOnVoice, "halt-on-voice", "Stop a moving robot as soon as anyone begins to speak.", Switch),
        new(Setting.WakeWindowMs, "wake-window", "Seconds after the wake word or a command in which the next command counts.", [("off", 0)], Scale: 1000),
        new(Setting.MaxDelayMs, "max-delay", "Seconds after a word's end in which it may still be sent.", [("auto", BoardSettings.UsualDelay), ("off", 0)], Scale: 1000),
        new(Setting.CodecInput, "codec-input", "The ES8388's input that has the microphone.", [], Scale: 1),
        new(Setting.Board, "board", "The board. Giving it sets its microphone and all its pins.", [.. Enum.GetValues<BoardKind>().Select(board => (BoardProfiles.NameOf(board), (int)board))]),
        new(Setting.LedsActiveLow, "led-level", "The level of a pin whose LED is lit.", [("high", 0), ("low", 1)]),
        Pin(Setting.MasterClockPin, "the codec's master clock"),
        Pin(Setting.BitClockPin, "the I2S bit clock"),
        Pin(Setting.WordSelectPin, "I2S word select"),
        Pin(Setting.AudioDataPin, "the microphone's samples"),
        Pin(Setting.I2cDataPin, "the codec's SDA"),
        Pin(Setting.I2cClockPin, "the codec's SCL"),
        Pin(Setting.RobotTransmitPin, "the robot's RX"),
        Pin(Setting.RobotReceivePin, "the robot's TX"),
        Pin(Setting.PcTransmitPin, "the PC adapter's RXD"),
        Pin(Setting.PcReceivePin, "the PC adapter's TXD"),
        Pin(Setting.ReadyLedPin, "the ready LED"),
        Pin(Setting.CodeLed1Pin, "the code's lowest bit"),
        Pin(Setting.CodeLed2Pin, "the code's second bit"),
        Pin(Setting.CodeLed4Pin, "the code's third bit"),
        Pin(Setting.CodeLed8Pin, "the code's fourth bit"),
        Pin(Setting.AcknowledgeLedPin, "the acknowledgement LED"),
        Pin(Setting.RunButtonPin, "button 1"),
        Pin(Setting.SamplingButtonPin, "button 2"),
        new(Setting.TextEnd, "text-end", "What follows each command in the text protocol.", [("lf", 0), ("cr", 1), ("crlf", 2), ("none", 3)]),
        new(Setting.TextRepeatMs, "text-repeat", "Seconds between the repeats of a motion's text, for a robot that halts without them.", [("off", 0)], Scale: 1000),
        new(Setting.SpeedMmPerS, "speed", "A MAVLink vehicle's speed, in meters a second.", [], Scale: 1000),
        new(Setting.TurnDegreesPerS, "turn-rate", "How fast it turns, in degrees a second.", [], Scale: 1),
    ];

    public static SettingText Find(string name) => All.FirstOrDefault(setting => setting.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw new UsageException($"There is no setting '{name}'. The settings are {string.Join(", ", All.Select(setting => setting.Name))}.");

    /// <summary>Applies assignments such as gain=6, and returns <paramref name="settings"/>. A board's profile goes under the others, wherever it stands.</summary>
    public static BoardSettings Apply(BoardSettings settings, params IEnumerable<string> assignments)
    {
        foreach ((Setting setting, int value) in assignments.Select(Parse).OrderBy(change => change.Setting != Setting.Board))
        {
            settings[setting] = value;
            if (setting == Setting.Board)
            {
                BoardProfiles.Apply(settings.Board, settings);
            }
        }

        return settings;
    }

    /// <summary>Returns the settings if a board can be wired for them.</summary>
    public static BoardSettings Checked(BoardSettings settings) =>
        Wiring.Objection(settings) is { } objection ? throw new UsageException($"These settings cannot be used: {objection}.") : settings;

    private static (Setting Setting, int Value) Parse(string assignment)
    {
        if (assignment.Split('=') is not [string name, string value])
        {
            throw new UsageException($"'{assignment}' is not a setting. Write NAME=VALUE, such as gain=6.");
        }

        SettingText setting = Find(name);
        return (setting.Setting, setting.Parse(value));
    }

    private static SettingText Pin(Setting pin, string part) => new(pin, Wiring.NameOf(pin), $"The GPIO for {part}.", [("none", Wiring.NoPin)], Scale: 1);
}

/// <param name="Words">Values that have a name.</param>
/// <param name="Scale">The stored value for a written 1; 0 if it takes no numbers.</param>
internal sealed record SettingText(Setting Setting, string Name, string Meaning, IReadOnlyList<(string Word, int Value)> Words, int Scale = 0)
{
    /// <summary>Such as "off or 0 to 600".</summary>
    public string Choices => string.Join(" or ", Words.Select(word => word.Word).Concat(Scale == 0 ? [] : [$"{Number(Least)} to {Number(BoardSettings.Most(Setting))}"]));

    private int Least => Math.Max(BoardSettings.Least(Setting), Words.Count > 0 ? 0 : int.MinValue);

    public string Format(BoardSettings settings) => Words.FirstOrDefault(word => word.Value == settings[Setting]).Word ?? Number(settings[Setting]);

    public int Parse(string text)
    {
        if (Words.FirstOrDefault(word => word.Word.Equals(text.Trim(), StringComparison.OrdinalIgnoreCase)) is { Word: not null } named)
        {
            return named.Value;
        }

        const NumberStyles plain = NumberStyles.Integer | NumberStyles.AllowDecimalPoint;
        return Scale > 0 && decimal.TryParse(text, plain, CultureInfo.InvariantCulture, out decimal number)
            && number >= (decimal)Least / Scale && number <= (decimal)BoardSettings.Most(Setting) / Scale && decimal.IsInteger(number * Scale)
            ? (int)(number * Scale)
            : throw new UsageException($"'{text}' is not a value for {Name}. Give {Choices}{(Scale == 0 ? "" : $", in steps of {Number(1)}")}.");
    }

    private string Number(int value) => ((decimal)value / Scale).ToString("0.###", CultureInfo.InvariantCulture);
}
