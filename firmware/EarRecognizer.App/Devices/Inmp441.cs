namespace EarRecognizer.App.Devices
{
    /// <summary>A digital microphone with fixed gain and nothing to set up.</summary>
    internal sealed class Inmp441 : ICodec
    {
        // It starts after 2^18 bit clocks, at 64 a sample.
        public int WarmUpSamples => 4096;

        public bool Answered => true;

        public void BeginSetUp(bool reset)
        {
        }

        public int ContinueSetUp() => 0;

        public void Dispose()
        {
        }
    }
}
