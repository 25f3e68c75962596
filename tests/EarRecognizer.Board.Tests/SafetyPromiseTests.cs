using EarRecognizer.BoardClient;
using EarRecognizer.Core;
using EarRecognizer.Link;
using EarRecognizer.VirtualBoard;

namespace EarRecognizer.Board.Tests;

/// <summary>Words, stalls, faults, settings, flashes and a bad link in any order, held to <see cref="SafetyPromise"/>.</summary>
public class SafetyPromiseTests
{
    private const double Length = 60;

    public static TheoryData<bool, RobotProtocol, bool, int> Cases => new()
    {
        { false, RobotProtocol.OneByte, false, 0 },
        { false, RobotProtocol.Framed, false, 1000 },
        { true, RobotProtocol.OneByte, false, 0 },
        { true, RobotProtocol.Framed, false, 1000 },
        { false, RobotProtocol.OneByte, true, 2000 },
        { false, RobotProtocol.Framed, true, 3000 },
        { false, RobotProtocol.Text, true, 4000 },
        { false, RobotProtocol.Mavlink, true, 5000 },
        { true, RobotProtocol.OneByte, true, 2000 },
        { true, RobotProtocol.Framed, true, 3000 },
        { true, RobotProtocol.Text, true, 4000 },
        { true, RobotProtocol.Mavlink, true, 5000 },
    };

    [Theory]
    [MemberData(nameof(Cases))]
    public void TheRobotMovesOnlyOnAFreshWordAndHaltsInTime(bool stock, RobotProtocol protocol, bool hasGrammar, int firstSeed)
    {
        (List<double> obeyed, int amounts) = ([], 0);
        foreach (int seed in Enumerable.Range(firstSeed, Tampering.Rounds(usual: stock ? 3 : 5)))
        {
            using var run = new Run(new Random(seed), stock, protocol, hasGrammar, repeatsText: seed % 2 == 1);
            run.Play();
            Assert.All(run.Promise.Breaches(Length), breach => Assert.Fail($"Seed {seed}: {breach} Mishaps: {string.Join(", ", run.Mishaps)}"));
            obeyed.Add(run.Promise.Obeyed);
            amounts += run.Promise.Amounts;
        }

        // With a grammar some words fall into the mode in which they move nothing.
        Assert.InRange(obeyed.Average(), hasGrammar ? 0.15 : 0.25, 0.9);
        Assert.Equal(hasGrammar && !stock && (protocol is RobotProtocol.Framed or RobotProtocol.Text), amounts > 0);
    }

    private sealed class Run : IDisposable
    {
        /// <summary>ArduPilot's, in seconds.</summary>
        private const double TargetLife = 3;

        private static readonly string[] Settings =
            ["push-to-talk=on", "push-to-talk=on", "threshold=1", "halt-on-voice=on", "gain=1", "resends=10", "wake-window=3"];

        private readonly Random _random;
        private readonly RobotProtocol _protocol;
        private readonly bool _repeatsText;
        private readonly ForeignRobot? _foreign;
        private readonly Model _model;
        private readonly Bench _bench;
        private readonly SimulatedBoard _board;
        private double? _unpluggedAt;

        public Run(Random random, bool stock, RobotProtocol protocol, bool hasGrammar, bool repeatsText)
        {
            // The manual's second, or second and a half. The recognizer puts a word's end up to 0.15 s after the true one.
            Promise = new SafetyPromise(freshSeconds: stock ? 1.65 : 1.15, stopSeconds: stock ? 1.65 : 0.6);
            (_random, _protocol, _repeatsText) = (random, protocol, repeatsText && protocol == RobotProtocol.Text);
            _model = hasGrammar ? ToneGrammar.Driving : stock ? ToneModels.Light : ToneModels.Full;
            string name = SettingsText.Find("robot-protocol").Format(new BoardSettings { [Setting.RobotProtocol] = (int)protocol });
            string settings = $"motion-timeout={SafetyPromise.MotionTimeout} robot-protocol={name} speed=2 text-repeat={(_repeatsText ? "0.3" : "off")}";

            // The stock image hears single words.
            short[] talk = hasGrammar ? Promise.Talk(random, Length, stock ? "a a a i i i u u o" : "a a a i ie ie u u o") : Promise.Talk(random, Length);
            _bench = new Bench(talk, settings, new BoardOptions { Stock = stock }, _model);
            _board = _bench.Board;
            if (protocol is RobotProtocol.Text or RobotProtocol.Mavlink)
            {
                _foreign = new ForeignRobot(protocol, protocol == RobotProtocol.Mavlink ? TargetLife : _repeatsText ? 2 : double.PositiveInfinity, Promise.Did);
                _board.Robot.Received += next => _foreign.Receive(_board.AudioSeconds(next.Arrival), next.Value);
                return;
            }

            _board.Robot.Acted += acted => Promise.Did(_bench.TimeOf(acted), acted.Code, _board.SaidIn(acted.Heard).Amount);
            _board.Robot.LinkLost += time => Promise.Did(_board.AudioSeconds(time), SafetyPromise.StopCode);
        }

        public SafetyPromise Promise { get; }

        public List<string> Mishaps { get; } = [];

        private double Now => _board.AudioSeconds(_board.Now);

        public void Play()
        {
            Action[] mishaps = [Stall, Stall, Stall, StallInRead, Configure, Configure, Flash, Sample, Throw, PowerCut, KillMicrophone, Unplug, Unplug, ToggleAnswers, ToggleAnswers];
            for (_bench.RunTo(1); Now < Length - 3;)
            {
                // Most harm is done while a word is on its way.
                double wordEnd = Promise.WordEnds.Where(end => end > Now + 0.1).Skip(_random.Next(3)).FirstOrDefault(Length);
                _bench.RunTo(wordEnd - 0.1 + (_random.NextDouble() * (_board.Options.Stock ? 1.2 : 0.6)));
                bool wasUnplugged = _unpluggedAt is not null;
                Action mishap = _random.GetItems(mishaps, 1)[0];
                Mishaps.Add($"{mishap.Method.Name} at {Now:F2}");
                mishap();
                if (wasUnplugged)
                {
                    Plug();
                }
            }

            _bench.RunTo(Length);
            Plug();
            _foreign?.WaitUntil(Now);
        }

        public void Dispose() => _bench.Dispose();

        private double Duration() => _random.GetItems([0.1, 0.3, 0.45, 0.7, 1.2, 2, 4], 1)[0];

        private void Stall() => HoldUp(_board.Stall);

        private void StallInRead() => HoldUp(duration => _board.StallReads([duration]));

        private void HoldUp(Action<TimeSpan> begin)
        {
            double seconds = Duration();
            Promise.Outage(Now, Now + seconds + 0.15);
            begin(Seconds(seconds));
            _bench.RunTo(Now + seconds + 0.15);
        }

        private void Configure()
        {
            string change = _random.GetItems(Settings, 1)[0];
            Mishaps.Add(change);
            BoardSettings? before = null;
            double from = Now;
            WithPc("a change of settings", pc =>
            {
                before = pc.ReadSettings();
                pc.WriteSettings(SettingsText.Apply(pc.ReadSettings(), change));
            });
            _bench.RunTo(Now + Duration());
            WithPc("a change of settings", pc => pc.WriteSettings(before!));

            // The grammar's stop word is not sure enough for that threshold.
            if (change == "threshold=1" && _model.HasGrammar)
            {
                Promise.Deaf(from, Now);
            }
        }

        private void Flash() => WithPc("a flash", pc => pc.Flash(_model));

        private void Sample() => WithPc("sampling", pc =>
        {
            pc.StartSampling();
            pc.Poll(Seconds(Duration()));
        });

        private void WithPc(string why, Action<BoardConnection> work)
        {
            using BoardConnection pc = _bench.Connect();
            double from = Now;
            work(pc);
            Promise.MustHalt(why, from, Math.Min(Now - from + SafetyPromise.Promptly, 1.5));
        }

        private void Throw()
        {
            _board.Throw(new InvalidOperationException("made up"));
            Promise.MustHalt("an exception", Now, SafetyPromise.Promptly);
            _bench.RunTo(Now + 4);
        }

        private void PowerCut()
        {
            const double BootSeconds = 2.5;
            Promise.Outage(Now, Now + BootSeconds);
            Promise.MustHalt("a power cut", Now, SafetyPromise.Promptly);
            _board.Reset();
            _bench.RunTo(Now + BootSeconds);
        }

        private void KillMicrophone()
        {
            const double DeadSeconds = 4.8 + (2 * SafetyPromise.Promptly);
            Promise.Deaf(Now, Now + DeadSeconds);
            Promise.MustHalt("a dead microphone", Now + 1.5, DeadSeconds - 1.5);
            _board.Microphone.StuckAt = 0;
            _bench.RunTo(Now + DeadSeconds);
            _board.Microphone.StuckAt = null;
        }

        /// <summary>Briefly, or over the next mishap.</summary>
        private void Unplug()
        {
            _unpluggedAt ??= Now;
            _board.RobotCable.IsPlugged = false;
            if (_random.Next(3) > 0)
            {
                _bench.RunTo(Now + Duration());
                Plug();
            }
        }

        private void Plug()
        {
            if (_unpluggedAt is { } from)
            {
                // Heartbeats repeat a stop. A lost byte is left to the robot's own timeout.
                if (_protocol is RobotProtocol.OneByte or RobotProtocol.Text)
                {
                    Promise.Excuse(from, Now + SafetyPromise.MotionTimeout);
                }

                // A vehicle gives its last target up by itself, and its silence tells of a longer cut.
                Promise.Outage(from, _protocol == RobotProtocol.Mavlink ? Math.Max(Now, from + TargetLife) : Now);
                Promise.Reconnected(Now, _protocol == RobotProtocol.Mavlink ? Math.Min(Now - from, 2.5) : _repeatsText ? SafetyPromise.MotionTimeout : 0);
                (_unpluggedAt, _board.RobotCable.IsPlugged) = (null, true);
            }
        }

        private void ToggleAnswers() => _board.Robot.Acknowledges ^= true;
    }
}
