using System.CommandLine;
using System.Text;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Network;
using EarRecognizer.Training.Recipes;

namespace EarRecognizer.Cli.Commands;

/// <summary>What 'train' and 'trunk' both take.</summary>
internal sealed class TrainingOptions
{
    private const string CheckpointSuffix = ".unfinished";

    private readonly Argument<string[]> _corpora = new("CORPUS") { Description = "Folders with a subfolder of recordings for each word.", Arity = ArgumentArity.ZeroOrMore };
    private readonly Option<string> _out = new("--out", "-o") { Description = "The model file to write.", HelpName = "FILE", Required = true };
    private readonly Option<string> _language = new("--language") { Description = "The espeak-ng language of typed words and of the --talk texts. Default: en.", HelpName = "L" };
    private readonly Option<string[]> _talk = new("--talk") { Description = "A folder of sentences, each with its text in a .txt file of the same name. May be repeated.", HelpName = "DIR" };
    private readonly Option<string[]> _languages = new("--languages") { Description = "As --talk, with a subfolder for each other language, named by its espeak-ng code. May be repeated.", HelpName = "DIR" };
    private readonly Option<string[]> _other = new("--other") { Description = "A folder of further speech that holds no commands. May be repeated.", HelpName = "DIR" };
    private readonly Option<string[]> _noise = new("--noise") { Description = "A folder or file of noise to train in. May be repeated.", HelpName = "DIR" };
    private readonly Option<string[]> _rooms = new("--rooms") { Description = "A folder of rooms' impulse responses to train in. May be repeated.", HelpName = "DIR" };
    private readonly Option<string[]> _exclude = SharedOptions.List("--exclude", "Names of files or word folders to leave out.");
    private readonly Option<bool> _holdAside = new("--hold-aside") { Description = "Leave a fixed fifth of the --other recordings out, to measure on." };
    private readonly Option<bool> _holdSpeakers = new("--hold-speakers") { Description = "Leave a fixed tenth of the speakers out altogether, to measure on." };
    private readonly Option<int?> _epochs = new("--epochs") { Description = "How long the network trains. Fewer are quicker and less accurate.", HelpName = "N" };
    private readonly Option<string> _start = new("--start") { Description = "A trunk or crowd model whose network goes on being trained, with those of the words that it has.", HelpName = "MODEL" };
    private readonly Option<int> _seed = new("--seed") { Description = "The same seed and data give the same bytes.", HelpName = "N", DefaultValueFactory = _ => 1 };
    private readonly Option<string> _name = new("--name") { Description = "A name to store in the model, which 'inspect' and 'doctor' show. Default: the recipe." };

    public Option<bool> Json { get; } = SharedOptions.Json();

    /// <param name="own">The command's own options, which its help lists first.</param>
    public Command Command(string name, string description, params Option[] own)
    {
        var command = new Command(name, description) { _corpora };
        Array.ForEach([_out, .. own, _language, _talk, _languages, _other, _noise, _rooms, _exclude, _holdAside, _holdSpeakers, _epochs, _start, _seed, _name, Json], command.Add);
        return command;
    }

    /// <summary>Finds what can be found wrong before the training starts, and returns the path of the model.</summary>
    public string Check(ParseResult parsed)
    {
        if (parsed.GetValue(_epochs) is < 1 or > 10_000)
        {
            throw new UsageException("--epochs takes a number from 1 to 10000.");
        }

        if (parsed.GetValue(_name) is { } name && (name.Any(char.IsControl) || Encoding.UTF8.GetByteCount(name) > Model.MaxTextBytes))
        {
            throw new UsageException($"--name takes at most {Model.MaxTextBytes} bytes of plain text.");
        }

        AtomicFile.CheckWritable(parsed.GetRequiredValue(_out));
        return parsed.GetRequiredValue(_out);
    }

    public TrainingSources Sources(ParseResult parsed) => new(parsed.GetValue(_corpora) ?? [])
    {
        TalkFolders = parsed.GetValue(_talk) ?? [],
        LanguageFolders = parsed.GetValue(_languages) ?? [],
        OtherFolders = parsed.GetValue(_other) ?? [],
        NoisePaths = parsed.GetValue(_noise) ?? [],
        RoomPaths = parsed.GetValue(_rooms) ?? [],
        Excluded = parsed.GetValue(_exclude) ?? [],
        HoldsOthersAside = parsed.GetValue(_holdAside),
        HoldsSpeakersAside = parsed.GetValue(_holdSpeakers),
    };

    public bool TrainsNetwork(ParseResult parsed) => parsed.GetValue(_epochs) is not null || parsed.GetValue(_start) is not null;

    /// <summary>Null where none was given.</summary>
    public string? Language(ParseResult parsed) => parsed.GetValue(_language);

    /// <summary>Adds these options to a request that is otherwise complete.</summary>
    public TrainingRequest Complete(TrainingRequest request, ParseResult parsed, IWorkLog log)
    {
        request = request with { Name = parsed.GetValue(_name), Seed = parsed.GetValue(_seed), Language = Language(parsed) ?? request.Language, Epochs = parsed.GetValue(_epochs) };
        request = parsed.GetValue(_start) is { } start ? request.StartingFrom(ModelFiles.Load(start)) : request;
        return request with { Checkpoint = new Checkpoint(parsed.GetRequiredValue(_out) + CheckpointSuffix, request.Fingerprint(), log) };
    }

    /// <summary>Writes the model, which makes its checkpoint needless.</summary>
    public void Save(ParseResult parsed, TrainingRequest request, Model model)
    {
        AtomicFile.WriteBytes(parsed.GetRequiredValue(_out), model.Bytes);
        request.Checkpoint?.Delete();
    }
}
