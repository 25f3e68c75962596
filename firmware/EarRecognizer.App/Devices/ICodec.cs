using System;

namespace EarRecognizer.App.Devices
{
    /// <summary>The chip on the I2S bus. It is set up in steps, so that the loop can go on during its waits.</summary>
    internal interface ICodec : IDisposable
    {
        /// <summary>Samples to throw away once the I2S clock has started.</summary>
        int WarmUpSamples { get; }

        /// <summary>False if the chip did not answer its last set-up.</summary>
        bool Answered { get; }

        /// <summary>Begins a set-up. Without a reset it does not disturb a chip that is working.</summary>
        void BeginSetUp(bool reset);

        /// <summary>Returns the milliseconds to wait before the next call, or 0 when the set-up is over.</summary>
        int ContinueSetUp();
    }
}
