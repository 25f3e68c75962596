using System.CommandLine;
using System.Globalization;
using EarRecognizer.Live;
using EarRecognizer.Training.Fitting;

namespace EarRecognizer.Cli.Commands;

/// <summary>Options that mean the same in several commands.</summary>
internal static class SharedOptions
{
    public static Option<bool> Json() => new("--json") { Description = "Print one JSON object a line." };

    public static Option<string> Model() => new("--model", "-m")
    {
        Description = "A model file, or a shipped model: drive (the default), drive-light, camera or rover.",
    };

    public static Option<string> Port() => new("--port", "-p")
    {
        Description = "A serial device, tcp://127.0.0.1:N for a served virtual board, or 'virtual'.",
    };

    public static Option<string> Robot() => new("--robot") { Description = "Drive the robot on this serial device, or at udp://HOST:PORT or tcp://HOST:PORT.", HelpName = "PORT" };

    public static Option<string[]> ComputerSet() => new ListOption("--set") { Description = $"Settings: {ComputerSettings.Names}.", HelpName = "NAME=VALUE" };

    public static Option<string> Report() => new("--report") { Description = "Also write a self-contained HTML page.", HelpName = "FILE.html" };

    /// <summary>Its value is in Q15, as the firmware takes it.</summary>
    public static Option<int?> Threshold() => new("--threshold")
    {
        Description = "The least confidence that is accepted. Default: the model's.",
        HelpName = "0..1",
        CustomParser = result =>
        {
            if (double.TryParse(result.Tokens[0].Value, NumberStyles.Float, CultureInfo.InvariantCulture, out double share) && share is >= 0 and <= 1)
            {
                return Calibration.ToQ15(share);
            }

            result.AddError($"--threshold takes a number from 0 to 1, such as 0.8, and not '{result.Tokens[0].Value}'.");
            return null;
        },
    };

    public static Argument<string> ModelArgument() => new("MODEL") { Description = "A model file, or a shipped model: drive, drive-light, camera or rover." };

    public static Option<string[]> List(string name, string description) => new ListOption(name) { Description = description };
}

/// <summary>A list that is given as a,b,c or by repeating the option.</summary>
internal sealed class ListOption : Option<string[]>
{
    // Chinese, Japanese and Arabic keyboards have commas of their own.
    private static readonly char[] Commas = [',', '，', '、', '،'];

    public ListOption(string name)
        : base(name)
    {
        HelpName = "a,b";
        CustomParser = result => [.. result.Tokens.SelectMany(token => token.Value.Normalize().Split(Commas, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))];
    }
}
