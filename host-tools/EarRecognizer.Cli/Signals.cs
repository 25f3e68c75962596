using System.Runtime.InteropServices;

namespace EarRecognizer.Cli;

internal static class Signals
{
    /// <summary>Makes Ctrl-Z do nothing. A suspended program could not stop its robot.</summary>
    public static PosixSignalRegistration? RefuseSuspension() =>
        OperatingSystem.IsWindows() ? null : PosixSignalRegistration.Create(PosixSignal.SIGTSTP, signal => signal.Cancel = true);
}
