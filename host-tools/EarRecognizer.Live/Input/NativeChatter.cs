using System.Runtime.InteropServices;

namespace EarRecognizer.Live.Input;

/// <summary>On Linux, ALSA and JACK print a screenful about every device that they fail to open.</summary>
internal static class NativeChatter
{
    private const int StandardError = 2;

    /// <summary>Does the work with the C libraries' standard error shut, unless EAR_DEBUG is set.</summary>
    public static T Hushed<T>(Func<T> work)
    {
        if (!OperatingSystem.IsLinux() || Environment.GetEnvironmentVariable("EAR_DEBUG") is not null)
        {
            return work();
        }

        // The console takes a copy of the descriptor, and looks at it, once. So our own messages still get through.
        _ = (Console.Error, Console.IsErrorRedirected);
        using var nowhere = File.OpenHandle("/dev/null", FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        int kept = dup(StandardError);
        _ = dup2((int)nowhere.DangerousGetHandle(), StandardError);
        try
        {
            return work();
        }
        finally
        {
            _ = dup2(kept, StandardError);
            _ = close(kept);
        }
    }

    [DllImport("libc")]
    private static extern int dup(int descriptor);

    [DllImport("libc")]
    private static extern int dup2(int from, int to);

    [DllImport("libc")]
    private static extern int close(int descriptor);
}
