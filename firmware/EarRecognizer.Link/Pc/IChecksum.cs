namespace EarRecognizer.Link
{
    /// <summary>A faster way to the result of <see cref="Core.Crc32"/>, where a platform has one.</summary>
    public interface IChecksum
    {
        int Compute(byte[] bytes, int offset, int count);
    }
}
