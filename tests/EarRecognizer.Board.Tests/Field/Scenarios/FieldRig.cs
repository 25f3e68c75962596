using EarRecognizer.Core;
using EarRecognizer.Link;
using EarRecognizer.VirtualBoard;
using EarRecognizer.VirtualBoard.Hardware;
using EarRecognizer.VirtualBoard.Sound;
using static EarRecognizer.Board.Tests.Field.Sounds;

namespace EarRecognizer.Board.Tests.Field;

/// <summary>A command or, where <paramref name="Word"/> is null, a rejection, and when the robot had it.</summary>
internal sealed record Answer(double Seconds, string? Word);

/// <summary>What the robot was told in one trial.</summary>
internal sealed record Outcome(Trial Trial, IReadOnlyList<Answer> Answers)
{
    public IEnumerable<string> Commands => Answers.Select(answer => answer.Word).OfType<string>();

    public bool IsObeyed => Commands.SequenceEqual(Trial.Commands);

    /// <summary>A command that was not said, came twice or came out of order.</summary>
    public bool IsWrong
    {
        get
        {
            int next = 0;
            return Commands.Any(command => (next = Array.IndexOf(Trial.Commands, command, next) + 1) == 0);
        }
    }

    public bool HasTooFewAnswers => Answers.Count < Trial.Commands.Length;

    public bool HasTooManyAnswers => Answers.Count > Math.Max(1, Trial.Commands.Length);

    /// <summary>From the start of the last sound to the first answer after it.</summary>
    public double? SecondsToAnswer => Answers.Select(answer => (double?)answer.Seconds - ((double)Trial.LastStart / Rate)).FirstOrDefault(seconds => seconds > 0);
}

/// <summary>Boots a virtual board for each trial.</summary>
internal sealed record FieldRig(Model Model, BoardOptions Options)
{
    public FieldRig(Model model, bool stock)
        : this(model, new BoardOptions { Stock = stock })
    {
    }

    /// <summary>Such as "threshold=0".</summary>
    public string[] Settings { get; init; } = [];

    public IReadOnlyList<Outcome> Run(Scenario scenario, IReadOnlyList<SpokenWord> words, int trials, int seed = 1) =>
        [.. Enumerable.Range(0, trials).Select(number => Play(scenario.Trial(words, number, seed)))];

    public Outcome Play(Trial trial)
    {
        // Long enough for an endpointer that is held open to reach its deadline.
        using SimulatedBoard board = Boot(new Feed(trial.Sound, Math.Max(trial.LastEnd + Rate, trial.LastStart + (2 * Rate))));
        List<Answer> answers = [];
        Listen(board, answer =>
        {
            if (board.LastWordEndHop * Framing.Hop >= trial.JudgedFrom)
            {
                answers.Add(answer);
            }
        });
        if (trial.Stall is var (at, seconds))
        {
            board.RunUntil(() => (board.Now - board.Microphone.AudioStart)?.TotalSeconds * Rate >= at, TimeSpan.MaxValue);
            board.Stall(TimeSpan.FromSeconds(seconds));
        }

        board.RunToEnd();
        return new Outcome(trial, answers);
    }

    public SimulatedBoard Boot(IAudioFeed audio) =>
        new(Options with { Audio = audio, Drive = VirtualDrive.Holding(Model, SettingsText.Apply(new BoardSettings(), Settings)) });

    /// <summary>Times are by the audio's own clock, from its first sample.</summary>
    public void Listen(SimulatedBoard board, Action<Answer> answered) => board.Robot.Acted += acted =>
    {
        if (board.Model!.Crc != Model.Crc)
        {
            throw new InvalidOperationException($"This image does not run the model {Model.Name}.");
        }

        if (acted.Reason is SendReason.Command or SendReason.Rejected)
        {
            answered(new Answer((acted.Time - board.Microphone.AudioStart!.Value).TotalSeconds * Options.SampleRateFactor, acted.Word));
        }
    };

    /// <summary>Unlike a <see cref="Recording"/>, it never falls quiet.</summary>
    internal sealed class Feed(IEnumerable<float> sound, int length) : IAudioFeed, IDisposable
    {
        private readonly IEnumerator<float> _sound = sound.GetEnumerator();
        private int _played;

        public bool HasEnded => _played >= length;

        public void Read(Span<short> samples)
        {
            _played += samples.Length;
            foreach (ref short sample in samples)
            {
                _sound.MoveNext();
                sample = (short)Math.Clamp(MathF.Round(_sound.Current), short.MinValue, short.MaxValue);
            }
        }

        public void Dispose() => _sound.Dispose();
    }
}
