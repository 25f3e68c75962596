using System.Diagnostics;
using System.Runtime.InteropServices;

namespace EarRecognizer.Cli.Tests.Listening.Rigs;

/// <summary>Writes a sound to a stream over and over, 10 ms at a time, each when a microphone would have it.</summary>
internal sealed class Speaker : IDisposable
{
    private const int BlocksPerSecond = 100;

    private readonly Thread _thread;
    private volatile bool _isStopped;

    public Speaker(Stream stream, short[] samples, int rate)
    {
        _thread = new Thread(() => Play(stream, [.. samples.Chunk(rate / BlocksPerSecond)])) { IsBackground = true };
        _thread.Start();
    }

    /// <summary>When the first sample was spoken.</summary>
    public long Start { get; } = Stopwatch.GetTimestamp();

    public void Dispose()
    {
        _isStopped = true;

        // A sound server that nobody records from stops reading, and the last write then waits until the server ends.
        _thread.Join(TimeSpan.FromSeconds(1));
    }

    private void Play(Stream stream, short[][] blocks)
    {
        using (stream)
        {
            for (long block = 0; !_isStopped; block++)
            {
                double earlyMs = ((block + 1) * 1000.0 / BlocksPerSecond) - Stopwatch.GetElapsedTime(Start).TotalMilliseconds;
                Thread.Sleep((int)Math.Max(0, Math.Ceiling(earlyMs)));
                try
                {
                    stream.Write(MemoryMarshal.AsBytes(blocks[block % blocks.Length].AsSpan()));
                    stream.Flush();
                }
                catch (IOException) when (_isStopped)
                {
                    return;
                }
            }
        }
    }
}
