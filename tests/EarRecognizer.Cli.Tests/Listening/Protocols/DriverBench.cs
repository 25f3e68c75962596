using System.Text;
using EarRecognizer.App.Robot;
using EarRecognizer.Core;
using EarRecognizer.Link;
using EarRecognizer.Live;

namespace EarRecognizer.Cli.Tests.Listening.Protocols;

/// <summary>The robot driver with no recognizer before it, on a line and a clock of the test's own.</summary>
internal sealed class DriverBench : IRobotLine, IRobotDisplay, IClock
{
    private const int TurnMs = 10;

    private readonly Model _model;
    private readonly Queue<byte> _incoming = new();

    /// <param name="settings">Such as "robot-protocol=text resends=0".</param>
    public DriverBench(Model model, string settings)
    {
        _model = model;
        Driver = new RobotDriver(this, this, this, ComputerSettings.Parse(settings.Split(' ')), model.StopCode);
        Driver.UseModel(model);
    }

    public RobotDriver Driver { get; }

    public int NowMs { get; set; }

    public List<(int AtMs, byte[] Bytes)> Written { get; } = [];

    public List<SendReason> Halts { get; } = [];

    /// <summary>What the robot sends at each whole second.</summary>
    public byte[] EachSecond { get; set; } = [];

    public string Text => Encoding.UTF8.GetString([.. Written.SelectMany(write => write.Bytes)]);

    /// <summary>Gives the driver an accepted word, and lets the time pass.</summary>
    public DriverBench Say(string word, int amount = Decision.NoAmount, int thenMs = 0)
    {
        int index = Array.IndexOf(_model.Words, word);
        Driver.Obey(new WordResult { BestWord = index, Code = _model.Codes[index], Amount = amount, IsAccepted = true }, _model, ageMs: 0);
        return Wait(thenMs);
    }

    public DriverBench Wait(int milliseconds)
    {
        for (int untilMs = NowMs + milliseconds; NowMs < untilMs;)
        {
            Answer(NowMs % 1000 == 0 ? EachSecond : []);
            NowMs += TurnMs;
            Driver.Service(NowMs);
        }

        return this;
    }

    public void Answer(IEnumerable<byte> bytes) => bytes.ToList().ForEach(_incoming.Enqueue);

    public void Open(int baud)
    {
    }

    public void Write(byte[] bytes, int offset, int count) => Written.Add((NowMs, bytes[offset..(offset + count)]));

    public int Receive(byte[] buffer)
    {
        int count = 0;
        while (count < buffer.Length && _incoming.TryDequeue(out byte next))
        {
            buffer[count++] = next;
        }

        return count;
    }

    public void ShowHalt(SendReason reason, int stopCode, WordResult? unsentWord) => Halts.Add(reason);

    public void ShowWord(WordResult word)
    {
    }

    public void ShowFault(Fault fault)
    {
    }

    public void ShowObeyed()
    {
    }
}
