using System.Runtime.InteropServices;
using EarRecognizer.Common;

namespace EarRecognizer.VirtualBoard.Serving;

/// <summary>A UART on a raw pseudo-terminal, on Linux and macOS.</summary>
internal sealed class PseudoTerminal : IServedPort
{
    private const string Libc = "libc";
    private const int ReadWrite = 2;
    private const short PollIn = 0x01;
    private const short PollHangUp = 0x10;

    // Larger than any system's struct termios, which is only passed along.
    private const int TermiosBytes = 256;

    // ptsname returns a shared buffer.
    private static readonly Lock Naming = new();

    private readonly int _master;

    public PseudoTerminal()
    {
        // A child process that kept a descriptor would keep the terminal from hanging up.
        (int noControl, int nonBlocking, int notInherited) = OperatingSystem.IsLinux() ? (0x100, 0x800, 0x80000) : (0x20000, 0x4, 0);
        _master = Checked(posix_openpt(ReadWrite | noControl | nonBlocking | notInherited));
        Checked(grantpt(_master));
        Checked(unlockpt(_master));
        lock (Naming)
        {
            nint name = ptsname(_master);
            Name = Marshal.PtrToStringUTF8(name)!;

            // Otherwise the terminal would echo, and change line ends.
            int slave = Checked(open(name, ReadWrite | noControl | notInherited));
            byte[] termios = new byte[TermiosBytes];
            Checked(tcgetattr(slave, termios));
            cfmakeraw(termios);
            Checked(tcsetattr(slave, 0, termios));
            Checked(close(slave));
        }
    }

    public string Name { get; }

    public bool HasClient { get; private set; }

    public int Read(byte[] buffer)
    {
        var request = new PollRequest { Descriptor = _master, Wanted = PollIn };
        if (poll(ref request, 1, 0) < 0)
        {
            return 0;
        }

        HasClient = (request.Found & PollHangUp) == 0;
        return (request.Found & PollIn) == 0 ? 0 : (int)Math.Max(0, read(_master, buffer, buffer.Length));
    }

    public void Write(byte[] buffer, int count) => _ = write(_master, buffer, count);

    public void Dispose() => _ = close(_master);

    private static int Checked(int result) => result >= 0
        ? result
        : throw new UserException($"Cannot make a pseudo-terminal: {Marshal.GetLastPInvokeErrorMessage()}. Serve on TCP instead, with --tcp.");

    [DllImport(Libc, SetLastError = true)]
    private static extern int posix_openpt(int flags);

    [DllImport(Libc, SetLastError = true)]
    private static extern int grantpt(int descriptor);

    [DllImport(Libc, SetLastError = true)]
    private static extern int unlockpt(int descriptor);

    [DllImport(Libc)]
    private static extern nint ptsname(int descriptor);

    [DllImport(Libc, SetLastError = true)]
    private static extern int open(nint path, int flags);

    [DllImport(Libc, SetLastError = true)]
    private static extern int close(int descriptor);

    [DllImport(Libc, SetLastError = true)]
    private static extern int tcgetattr(int descriptor, [Out] byte[] termios);

    [DllImport(Libc, SetLastError = true)]
    private static extern int tcsetattr(int descriptor, int when, byte[] termios);

    [DllImport(Libc)]
    private static extern void cfmakeraw([In, Out] byte[] termios);

    [DllImport(Libc)]
    private static extern int poll(ref PollRequest request, nuint count, int timeoutMs);

    [DllImport(Libc)]
    private static extern nint read(int descriptor, [Out] byte[] buffer, nint count);

    [DllImport(Libc)]
    private static extern nint write(int descriptor, byte[] buffer, nint count);

    [StructLayout(LayoutKind.Sequential)]
    private struct PollRequest
    {
        public int Descriptor;
        public short Wanted;
        public short Found;
    }
}
