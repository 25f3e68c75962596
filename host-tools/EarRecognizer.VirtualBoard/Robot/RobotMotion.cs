using EarRecognizer.Core;
using EarRecognizer.Link;

namespace EarRecognizer.VirtualBoard.Robot;

/// <summary>
/// A small robot on a floor, seen from above. Codes 1 to 4 turn it up, down, left and right and set
/// it going, and 6 sets it going as it stands; these are the codes of the shipped models' words. With an amount,
/// it turns on the spot by so many degrees, or drives so many metres, and then stands.
/// </summary>
internal sealed class RobotMotion
{
    public const double MetresPerSecond = 0.25;

    private const double RadiansPerSecond = 5;
    private const double StepSeconds = 0.02;

    /// <summary>It hurries over a long distance, so as to arrive before the usual motion timeout.</summary>
    private const double LongestDriveSeconds = 4;

    private static readonly double[] Courses = [Math.PI / 2, -Math.PI / 2, Math.PI, 0];

    private double _course = Math.PI / 2;
    private double _metresPerSecond;

    /// <summary>What is left of a turn, anticlockwise, and of a drive. The second is null for a motion without an amount.</summary>
    private double _radiansLeft;
    private double? _metresLeft;

    /// <summary>Metres to the right of its start.</summary>
    public double X { get; private set; }

    /// <summary>Metres up from its start.</summary>
    public double Y { get; private set; }

    /// <summary>Radians, anticlockwise from the right.</summary>
    public double Heading { get; private set; } = Math.PI / 2;

    public bool IsMoving { get; private set; }

    public int SpeedLevel { get; set; } = DriveCodes.FullSpeed;

    public void Halt() => IsMoving = false;

    public void Obey(int code, int amount = Decision.NoAmount)
    {
        if (code is not (>= DriveCodes.Forward and <= DriveCodes.Right or DriveCodes.Go))
        {
            return;
        }

        bool turns = code is DriveCodes.Left or DriveCodes.Right;
        (IsMoving, _radiansLeft, _metresLeft) = (true, 0, null);
        _metresPerSecond = MetresPerSecond * SpeedLevel / DriveCodes.FullSpeed;
        if (amount == Decision.NoAmount)
        {
            _course = code == DriveCodes.Go ? _course : Courses[code - 1];
            return;
        }

        _radiansLeft = turns ? double.DegreesToRadians(code == DriveCodes.Left ? amount : -amount) : 0;
        _metresLeft = turns ? 0 : amount;
        _metresPerSecond = Math.Max(_metresPerSecond, amount / LongestDriveSeconds) * (code == DriveCodes.Back ? -1 : 1);
    }

    public void Advance(TimeSpan time)
    {
        for (double left = time.TotalSeconds; IsMoving && left > 0; left -= StepSeconds)
        {
            double seconds = Math.Min(left, StepSeconds);
            double turn = Math.Clamp(_metresLeft is null ? Math.IEEERemainder(_course - Heading, 2 * Math.PI) : _radiansLeft, -RadiansPerSecond * seconds, RadiansPerSecond * seconds);
            double metres = Math.Min(Math.Abs(_metresPerSecond) * seconds, _metresLeft ?? double.MaxValue);
            Heading = Math.IEEERemainder(Heading + turn, 2 * Math.PI);
            X += Math.Cos(Heading) * metres * Math.Sign(_metresPerSecond);
            Y += Math.Sin(Heading) * metres * Math.Sign(_metresPerSecond);
            if (_metresLeft is not null)
            {
                (_radiansLeft, _metresLeft, _course) = (_radiansLeft - turn, _metresLeft - metres, Heading);
                IsMoving = _radiansLeft != 0 || _metresLeft > 0;
            }
        }
    }
}
