using EarRecognizer.VirtualBoard.Hardware;
using EarRecognizer.VirtualBoard.Timing;

// These hide System.IO's classes from the firmware's storage code alone; see SerialPort.cs.
namespace EarRecognizer.App.Storage;

internal static class File
{
    public static bool Exists(string path) => Chip.After(DriverCall.FileLookUp).Board.Drive.Exists(path);

    public static void Delete(string path) => Chip.After(DriverCall.FileLookUp).Board.Drive.Delete(path);
}

internal sealed class FileStream : IDisposable
{
    private readonly string _path;
    private readonly byte[]? _contents;
    private int _position;

    public FileStream(string path, FileMode mode, FileAccess access)
    {
        _path = path;
        DriverCall.FileLookUp.Charge();
        switch (mode, access)
        {
            case (FileMode.Open, FileAccess.Read):
                _contents = Chip.Current.Board.Drive.IsUnreadable ? throw VirtualDrive.DriverError() : Chip.Current.Board.Drive.Read(path);
                break;
            case (FileMode.Create, FileAccess.Write):
                Chip.Current.Board.Drive.Create(path);
                break;
            default:
                throw new NotSupportedException($"The virtual drive has no {mode} for {access}.");
        }
    }

    public int Read(byte[] buffer, int offset, int count)
    {
        byte[] contents = _contents ?? throw new NotSupportedException();
        int read = Math.Min(count, contents.Length - _position);
        DriverCall.FileRead.Charge(read);
        contents.AsSpan(_position, read).CopyTo(buffer.AsSpan(offset));
        _position += read;
        return read;
    }

    public void Write(byte[] buffer, int offset, int count)
    {
        Chip chip = Chip.Current;
        if (!chip.Board.Drive.Append(_path, buffer.AsSpan(offset, count)))
        {
            chip.LosePower();
        }

        DriverCall.FileWrite.Charge(count);
    }

    public void Dispose()
    {
        if (_contents is null)
        {
            Chip.After(DriverCall.FileLookUp).Board.Drive.Close(_path);
        }
    }
}
