namespace EarRecognizer.Core
{
    /// <summary>A weight matrix with its biases, made ready for one way of multiplying.</summary>
    internal interface IMatrix
    {
        /// <summary>sums[row] = bias[row] + Σ weight[row, i] × input[first + i], exactly.</summary>
        void Multiply(short[] input, int first, int[] sums);
    }

    /// <summary>One stream's 128 codewords, likewise.</summary>
    internal interface ICodebook
    {
        /// <summary>The first code with the largest sum, for the frame whose values begin at <paramref name="first"/>.</summary>
        byte Search(short[] values, int first);
    }

    /// <summary>The steps of a <see cref="Layer"/> before and after its product, for a host that does many channels at once.</summary>
    internal interface IChannels
    {
        void Filter(short[][] taps, short[][] filtersQ7, short[] filtered);

        void Finish(int[] sums, int leastSum, byte[] shifts, short[] added, short[] output);
    }

    /// <summary>Lets the host put a vectorized product in place of the one that suits the interpreter.</summary>
    internal interface IMatrixFactory
    {
        IMatrix Create(byte[] modelBytes, MatrixLayout layout);

        ICodebook CreateCodebook(byte[] modelBytes, CodebookLayout layout);

        /// <summary>Null leaves them to the layer.</summary>
        IChannels? ChannelsOf(LayerLayout layout);
    }
}
