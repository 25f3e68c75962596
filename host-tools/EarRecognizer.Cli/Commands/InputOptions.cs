using System.CommandLine;
using EarRecognizer.Audio;
using EarRecognizer.Audio.Formats;
using EarRecognizer.Cli.Output;
using EarRecognizer.Common;
using EarRecognizer.Live.Input;

namespace EarRecognizer.Cli.Commands;

/// <summary>The options that choose the computer's sound.</summary>
internal sealed class InputOptions(string description)
{
    public Option<string> Input { get; } = new("--input", "-i")
    {
        Description = $"{description} Give its name or number from 'ear listen --list', '{SoundSystem.Default}', or - for standard input.",
        HelpName = "DEVICE|-",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public Option<int?> Rate { get; } = new("--rate") { Description = "The rate of raw 16-bit mono samples on standard input. Default: 8000. A WAV has its own.", HelpName = "N" };

    public bool IsGiven(ParseResult parsed) => parsed.GetResult(Input) is not null;

    public void Check(ParseResult parsed)
    {
        if (parsed.GetValue(Rate) is < AudioSource.MinRate or > AudioSource.MaxRate)
        {
            throw new UsageException($"--rate takes a number of samples a second from {AudioSource.MinRate} to {AudioSource.MaxRate}, such as 16000.");
        }

        if (parsed.GetValue(Rate) is not null && parsed.GetValue(Input) != StandardInput.Path)
        {
            throw new UsageException("--rate is for raw samples on standard input. Give --input - too, or leave it out.");
        }
    }

    public SoundInput Open(ParseResult parsed) => parsed.GetValue(Input) == StandardInput.Path
        ? new PipedInput(StandardInput.Live(parsed.GetValue(Rate), () => Terminal.Note("The input is no WAV, so it is taken as raw 16-bit mono at 8000 Hz. Give --rate if it has another.")))
        : new MicrophoneInput(parsed.GetValue(Input) ?? SoundSystem.Default);
}
