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

    /// <summary>Lets the host put a vectorized product in place of the one that suits the interpreter.</summary>
    internal interface IMatrixFactory
    {
        IMatrix Create(byte[] modelBytes, MatrixLayout layout);

        ICodebook CreateCodebook(byte[] modelBytes, CodebookLayout layout);
    }
}
