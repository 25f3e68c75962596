using System.CommandLine;
using EarRecognizer.Cli.Commands;

namespace EarRecognizer.Cli;

internal static class CommandTree
{
    public static RootCommand Create() => new("Offline voice control for small robots.")
    {
        DemoCommand.Create(),
        ListenCommand.Create(),
        RecognizeCommand.Create(),
        SimulateCommand.Create(),
        CaptureCommand.Create(),
        TrainCommand.Create(),
        TrunkCommand.Create(),
        EvalCommand.Create(),
        FlashCommand.Create(),
        MonitorCommand.Create(),
        DoctorCommand.Create(),
        ConfigCommand.Create(),
        InspectCommand.Create(),
        ExportCommand.Create(),
        StudioCommand.Create(),
        CompareCommand.Create(),
    };
}
