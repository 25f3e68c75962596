using System.Text;
using EarRecognizer.Link;

namespace EarRecognizer.TestSupport;

/// <summary>A robot that knows no codes. From lines of text or MAVLink targets alone, it tells what it starts to do, in the codes of <see cref="ToneGrammar"/>.</summary>
/// <param name="patienceSeconds">It halts by itself when it has been told nothing for so long.</param>
/// <param name="did">Gets the time, the code and the amount. A repeat of what it is doing is nothing new.</param>
internal sealed class ForeignRobot(RobotProtocol protocol, double patienceSeconds, Action<double, int, int?> did)
{
    private const int TargetBytes = 65;

    private readonly List<byte> _bytes = [];
    private (int Code, int? Amount) _doing = (SafetyPromise.StopCode, null);
    private double _toldAt;

    /// <summary>An ArduPilot rover's, in Guided mode.</summary>
    public static byte[] Heartbeat { get; } = Convert.FromHexString("FD0900000001010000000F0000000A03890403C38F");

    public void Receive(double time, byte value)
    {
        WaitUntil(time);
        _bytes.Add(value);
        if ((protocol == RobotProtocol.Text ? ReadLine() : ReadTarget()) is var (code, amount))
        {
            _toldAt = time;
            Do(time, code, amount);
        }
    }

    public void WaitUntil(double time)
    {
        if (time - _toldAt >= patienceSeconds)
        {
            Do(_toldAt + patienceSeconds, SafetyPromise.StopCode, null);
        }
    }

    private void Do(double time, int code, int? amount)
    {
        if ((code, amount) != _doing || amount > 0)
        {
            _doing = (code, amount);
            did(time, code, amount);
        }
    }

    private (int Code, int? Amount)? ReadLine()
    {
        if (_bytes[^1] != '\n')
        {
            return null;
        }

        string line = Encoding.UTF8.GetString([.. _bytes]);
        _bytes.Clear();
        return line switch { "a\n" => (1, null), "i\n" or "camera i\n" => (2, null), "i 2\n" or "camera i 2\n" => (2, 2), "stop\n" => (SafetyPromise.StopCode, null), _ => null };
    }

    /// <summary>A frame of message 84 from system 245 has the forward speed as its fifth number. It does not tell of an amount.</summary>
    private (int Code, int? Amount)? ReadTarget()
    {
        _bytes.RemoveRange(0, Math.Max(0, _bytes.Count - TargetBytes));
        return _bytes is [0xFD, 53, 0, 0, _, 245, _, 84, .., 9, _, _] && _bytes.Count == TargetBytes
            ? BitConverter.ToSingle([.. _bytes], 26) switch { > 0 => (1, SafetyPromise.AnyAmount), < 0 => (2, SafetyPromise.AnyAmount), _ => (SafetyPromise.StopCode, null) }
            : null;
    }
}
