using System.Collections.Concurrent;
using System.Diagnostics;
using EarRecognizer.Link;
using EarRecognizer.VirtualBoard.Serving;

namespace EarRecognizer.Cli.Tests.Listening.Rigs;

/// <summary>A robot on a pseudo-terminal that notes each code and acknowledges it.</summary>
internal sealed class WiredRobot : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly PseudoTerminal _terminal = new();
    private readonly BlockingCollection<(int Code, long Timestamp)> _received = [];
    private readonly Thread _thread;
    private volatile bool _isUnplugged;

    public WiredRobot(bool framed = false, bool acknowledges = true)
    {
        _thread = new Thread(() => Run(framed, acknowledges)) { IsBackground = true };
        _thread.Start();
    }

    public string Port => _terminal.Name;

    /// <summary>What has come and has not been awaited, with resends.</summary>
    public IEnumerable<(int Code, long Timestamp)> Received => _received;

    /// <summary>The codes up to and including this one, with no code twice in a row, as a busy machine causes resends.</summary>
    public string Until(int code)
    {
        List<int> codes = [];
        while (codes.LastOrDefault() != code)
        {
            codes.Add(_received.TryTake(out var next, Patience) ? next.Code : throw new TimeoutException($"The robot got {string.Join(' ', codes)} and no {code}."));
        }

        return string.Join(' ', codes.Where((value, index) => index == 0 || value != codes[index - 1]));
    }

    public void Dispose()
    {
        if (!_isUnplugged)
        {
            _isUnplugged = true;
            _thread.Join();
            _terminal.Dispose();
            _received.Dispose();
        }
    }

    private void Run(bool framed, bool acknowledges)
    {
        var frame = new RobotFrame();
        byte[] bytes = new byte[256], answer = new byte[RobotFrame.Length];
        for (; !_isUnplugged; Thread.Sleep(1))
        {
            foreach (byte value in bytes.AsSpan(0, _terminal.Read(bytes)))
            {
                if (framed && (!frame.Accept(value) || frame.Type == RobotFrameType.Heartbeat))
                {
                    continue;
                }

                _received.Add((framed ? frame.Code : value, Stopwatch.GetTimestamp()));
                RobotFrame.Write(answer, RobotFrameType.Acknowledge, frame.Sequence, frame.Code);
                _terminal.Write(framed ? answer : [value], !acknowledges ? 0 : framed ? answer.Length : 1);
            }
        }
    }
}
