using System.CommandLine;
using System.Globalization;
using EarRecognizer.Audio;
using EarRecognizer.Audio.Formats;
using EarRecognizer.Common;
using EarRecognizer.Live.Input;

namespace EarRecognizer.Cli.Commands;

/// <summary>The options that choose the computer's sound.</summary>
internal sealed class InputOptions(string description)
{
    private static readonly string FormatNames = string.Join(", ", SampleFormat.All.Select(format => format.Name));

    private readonly Option<string> _input = new("--input", "-i")
    {
        Description = $"{description} Give its name or number from 'ear listen --list', '{SoundSystem.Default}', or - for standard input.",
        HelpName = "DEVICE|-",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<int?> _rate = new("--rate") { Description = "The rate of raw samples on standard input. Default: 8000. A WAV has its own.", HelpName = "N" };
    private readonly Option<string> _format = new("--format") { Description = $"How raw samples are stored: {FormatNames}. Default: {SampleFormat.Usual.Name}.", HelpName = "NAME" };
    private readonly Option<int?> _channels = new("--channels") { Description = "How many channels the raw samples have. Default: 1.", HelpName = "N" };
    private readonly Option<string> _channel = new("--channel") { Description = "The channel of standard input to hear: left, right or a number from 1. Default: the mean of all.", HelpName = "N" };

    public void AddTo(Command command) => Array.ForEach<Option>([_input, _rate, _format, _channels, _channel], command.Options.Add);

    public bool IsGiven(ParseResult parsed) => parsed.GetResult(_input) is not null;

    public void Check(ParseResult parsed)
    {
        Layout(parsed);
        if (parsed.GetValue(_input) != StandardInput.Path && new Option[] { _rate, _format, _channels, _channel }.FirstOrDefault(option => parsed.GetResult(option) is not null) is { } given)
        {
            throw new UsageException($"{given.Name} is for samples on standard input. Give --input - too, or leave it out.");
        }
    }

    /// <param name="note">Gets what is assumed of a pipe, on another thread.</param>
    public SoundInput Open(ParseResult parsed, Action<string> note, bool hasGrammar = false)
    {
        if (parsed.GetValue(_input) != StandardInput.Path)
        {
            return new MicrophoneInput(parsed.GetValue(_input) ?? SoundSystem.Default);
        }

        PipeLayout layout = Layout(parsed);
        var reader = new PipeReader(StandardInput.Open, layout);
        reader.AssumedRate += () => note(layout is { Format: null, Channels: null }
            ? "The input is no WAV, so it is taken as raw 16-bit mono at 8000 Hz. Give --rate, --format or --channels if it is otherwise."
            : "The input is taken to be at 8000 Hz. Give --rate if it has another.");
        return new PipedInput(reader, hasGrammar);
    }

    private PipeLayout Layout(ParseResult parsed)
    {
        if (parsed.GetValue(_rate) is < AudioSource.MinRate or > AudioSource.MaxRate)
        {
            throw new UsageException($"--rate takes a number of samples a second from {AudioSource.MinRate} to {AudioSource.MaxRate}, such as 16000.");
        }

        if (parsed.GetValue(_channels) is < 1 or > AudioSource.MaxChannels)
        {
            throw new UsageException($"--channels takes a number from 1 to {AudioSource.MaxChannels}, such as 2.");
        }

        SampleFormat? format = parsed.GetValue(_format) is not { } name ? null
            : SampleFormat.Named(name) ?? throw new UsageException($"There is no sample format '{name}'. --format takes {FormatNames}, or arecord's name for one.");
        int? channel = parsed.GetValue(_channel)?.ToLowerInvariant() switch
        {
            null => null,
            "left" => 1,
            "right" => 2,
            var text when int.TryParse(text, CultureInfo.InvariantCulture, out int number) && number >= 1 => number,
            _ => throw new UsageException("--channel takes left, right or a number from 1, where 1 is the left."),
        };
        return channel > parsed.GetValue(_channels)
            ? throw new UsageException($"There is no channel {channel} among {parsed.GetValue(_channels)}. Give a lower --channel, or more --channels.")
            : new PipeLayout(parsed.GetValue(_rate), format, parsed.GetValue(_channels), channel);
    }
}
