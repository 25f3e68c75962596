using EarRecognizer.App;
using EarRecognizer.App.Devices;
using EarRecognizer.BoardClient;
using EarRecognizer.Cli.Boards;
using EarRecognizer.Link;
using EarRecognizer.Live.Robot;

namespace EarRecognizer.Cli.Checks;

/// <summary>The checks of the firmware and of its two links.</summary>
internal static class BoardChecks
{
    // A PC that was busy for a moment sends a request again too.
    private const int HarmlessResends = 5;

    private const string Report = "send this report to the project";

    public static string EarVersion { get; } = typeof(BoardChecks).Assembly.GetName().Version!.ToString(3);

    public static Finding Link(Examination seen)
    {
        string detail = $"The board answers on {seen.Port}; {seen.Resends} requests sent again, {seen.Status.DamagedFrames} damaged since power-on.";
        return seen.Resends <= HarmlessResends
            ? Finding.Ok(detail)
            : Finding.Warn(detail, $"Shorten the wires to GPIO {seen.Settings[Setting.PcTransmitPin]} and {seen.Settings[Setting.PcReceivePin]}, check their ground, and keep them away from the motors.");
    }

    public static Finding Versions(Examination seen)
    {
        string detail = $"Firmware {seen.Info.FirmwareVersion}, ear {EarVersion}, PC link {PcLink.Version}, model format {seen.Info.ModelFormatVersion}.";
        return seen.Info.ModelFormatVersion < Core.Model.FormatVersion
            ? Finding.Warn(detail, "The board works with its own model, but cannot read the newer ones that this ear ships and trains. Deploy this release's firmware.")
            : seen.Info.FirmwareVersion != Image.FirmwareVersion ? Finding.Warn(detail, $"This ear comes with firmware {Image.FirmwareVersion}. Update whichever is older.")
            : Finding.Ok(detail);
    }

    public static Finding Board(Examination seen) => seen.Status.AwaitsReset
        ? Finding.Warn($"{Wiring.Describe(seen.Settings)}. These are stored, but the board still uses its old pins.", "Reset the board, and check again.")
        : Finding.Ok($"{Wiring.Describe(seen.Settings)}.");

    public static Finding Kernel(Examination seen) => seen.Info.HasKernel
        ? Finding.Ok("The image has the C kernel: frames are scored as they arrive.")
        : Finding.Warn(
            "Stock image: the interpreter scores only the sounds that stand over the noise, with a light model.",
            "It works with drive-light and with words that you recorded. For quicker answers and the larger models, build the image with the C kernel.");

    public static Finding Model(Examination seen)
    {
        BoardInfo info = seen.Info;
        string detail = $"'{info.ModelName}', {(info.ModelIsBuiltIn ? "built in" : "flashed")}: {info.WordCount} words, {info.ModelBytes:N0} bytes, CRC {info.ModelCrc:x8}.";
        return info.StorageWarning.Length == 0
            ? Finding.Ok(detail)
            : Finding.Warn($"{detail} A stored model is not used: {info.StorageWarning}.", "Flash it again, or remove it with 'ear flash --factory'.");
    }

    public static Finding Delay(Examination seen) => seen.Delay switch
    {
        null when seen.Info.ModelFormatVersion != Core.Model.FormatVersion => Finding.After("versions"),
        null => Finding.Ok("The delay could not be modelled: this model takes the test's synthesized word for no speech."),
        { IsSlow: true } => Finding.Warn(seen.Delay.Text, ExpectedDelay.RemedyIfSlow),
        _ => Finding.Ok(seen.Delay.Text),
    };

    public static Finding Timing(Examination seen)
    {
        BoardStatus status = seen.Status;
        string frame = status.FrameUs == 0 ? "No frame scored yet" : $"{status.FrameUs / 1000.0:0.0} ms a frame";
        string detail = $"{frame}, longest loop {status.WorstLoopUs / 1000.0:0.0} ms, {status.Overruns} overruns since power-on.";
        bool isBehind = seen.Info.HasKernel && status.FrameUs / 1e6 > Units.Seconds(1);
        return status.Overruns > 0 || isBehind
            ? Finding.Warn(detail, $"The board does not keep up with the audio. Detach the debugger and flash a lighter model; if it goes on, {Report}.")
            : Finding.Ok(detail);
    }

    public static Finding Errors(Examination seen) => seen.Status.Restarts == 0
        ? Finding.Ok("The firmware has met no error since power-on.")
        : Finding.Fail($"Restarts since power-on: {seen.Status.Restarts}, the last after {seen.Info.LastError}", $"This is a fault in the firmware: {Report}.");

    public static Finding Robot(Examination seen)
    {
        if (!seen.Settings.Has(Setting.RobotTransmitPin))
        {
            return Finding.Warn("The board has no port for a robot.", "Give it pins with 'ear config robot-tx=N robot-rx=N'.");
        }

        string line = $"{BoardAccess.Name(seen.Settings.Protocol)} protocol, {seen.Settings[Setting.RobotBaud]} baud";
        if (seen.Settings.Protocol == RobotProtocol.Text)
        {
            return Finding.Ok($"A stop was sent ({line}). This protocol has no answer to check.");
        }

        if (seen.Settings.Protocol == RobotProtocol.Mavlink)
        {
            return seen.Status.Vehicle == VehicleState.Guided ? Finding.Ok($"The vehicle is in Guided mode ({line}).")
                : seen.Status.Vehicle == VehicleState.NotGuided ? Finding.Warn($"The vehicle's heartbeats arrive ({line}).", RobotProblems.OfVehicle(seen.Status.Vehicle)!)
                : Finding.Fail($"No heartbeat of a vehicle arrives ({line}).", WiringAdvice.ForSilentRobot(seen.Settings));
        }

        if (seen.Acknowledgement is { } delay)
        {
            return Finding.Ok($"A stop was acknowledged in {delay.TotalMilliseconds:0} ms ({line}).");
        }

        return new Finding(
            seen.Settings[Setting.Resends] == 0 ? Verdict.Warn : Verdict.Fail,
            $"A stop was not acknowledged ({line}).",
            WiringAdvice.ForSilentRobot(seen.Settings));
    }
}
