using System.Diagnostics;
using EarRecognizer.Core;

namespace EarRecognizer.Live;

/// <summary>
/// The time for timeouts and resends. It follows the wall clock, so that they go on when the sound stalls, and
/// the sound where that is quicker, so that a piped recording gives the events that it would give live.
/// </summary>
internal sealed class LoopClock
{
    public const int HopMs = 1000 * Framing.Hop / Framing.SampleRate;

    /// <summary>Sound that is later than this is not making up for the wait.</summary>
    private const double MostOwedMs = 1000;

    private long _readAt = Stopwatch.GetTimestamp();
    private double _nowMs;
    private double _owedMs;
    private bool _hasSound;

    /// <summary>It wraps, as the firmware's does.</summary>
    public int NowMs => unchecked((int)(long)_nowMs);

    /// <summary>Another hop now would take it ahead of the wall clock.</summary>
    public bool HopIsEarly => _owedMs < HopMs;

    /// <summary>Returns the milliseconds since the last call.</summary>
    public double FollowWall()
    {
        long now = Stopwatch.GetTimestamp();
        double passedMs = Stopwatch.GetElapsedTime(_readAt, now).TotalMilliseconds;
        (_readAt, _nowMs, _owedMs) = (now, _nowMs + passedMs, Math.Min(_owedMs + passedMs, MostOwedMs));
        return passedMs;
    }

    public void FollowHop()
    {
        double paidMs = _hasSound ? Math.Min(_owedMs, HopMs) : _owedMs;
        (_nowMs, _owedMs, _hasSound) = (_nowMs + Math.Max(0, HopMs - paidMs), _owedMs - paidMs, true);
    }
}
