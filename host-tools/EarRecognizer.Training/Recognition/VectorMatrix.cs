using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using EarRecognizer.Core;

namespace EarRecognizer.Training.Recognition;

/// <summary>The firmware's matrix product and codebook search on SIMD lanes. Integer sums are exact in any order, so the results are the same.</summary>
internal sealed class VectorMatrix : IMatrix, ICodebook
{
    private const int Lanes = 8;
    private const int Unrolled = 5;

    /// <summary>Two blocks make up the trunk's width.</summary>
    private const int BlockRows = Unrolled * Lanes;

    private readonly int _rows;
    private readonly int _columns;
    private readonly int _firstInput;

    /// <summary>For each block of rows: its biases, then its weights for each pair of columns, two 16-bit weights to a lane.</summary>
    private readonly int[] _blocks;

    private VectorMatrix(byte[] modelBytes, MatrixLayout layout, int firstInput)
    {
        (_rows, _columns, _firstInput) = (layout.Rows, layout.Columns, firstInput);
        int blockValues = BlockRows * (((_columns + 1) / 2) + 1);
        _blocks = new int[(_rows + BlockRows - 1) / BlockRows * blockValues];
        Span<short> weights = MemoryMarshal.Cast<int, short>(_blocks.AsSpan());
        int[] biases = layout.ReadBiases(modelBytes);
        for (int row = 0; row < _rows; row++)
        {
            int at = (row / BlockRows * blockValues) + (row % BlockRows);
            _blocks[at] = biases[row];
            for (int column = 0; column < _columns; column++)
            {
                weights[(2 * (at + (((column / 2) + 1) * BlockRows))) + (column % 2)] = (sbyte)modelBytes[layout.WeightsAt + (row * _columns) + column];
            }
        }
    }

    /// <summary>Prepares each matrix of a model once, for all threads.</summary>
    public static IMatrixFactory Factory { get; } = new CachingFactory();

    public void Multiply(short[] input, int first, int[] sums) => Multiply(input.AsSpan(first, _columns), sums.AsSpan(0, _rows));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public byte Search(short[] values, int first)
    {
        Span<int> likeness = stackalloc int[Framing.CodeCount];
        Multiply(values.AsSpan(first + _firstInput, _columns), likeness);
        var largest = Vector256.Create(int.MinValue);
        foreach (Vector256<int> some in MemoryMarshal.Cast<int, Vector256<int>>(likeness))
        {
            largest = Vector256.Max(largest, some);
        }

        Vector128<int> half = Vector128.Max(largest.GetLower(), largest.GetUpper());
        half = Vector128.Max(half, Vector128.Shuffle(half, Vector128.Create(2, 3, 0, 1)));
        return (byte)likeness.IndexOf(Vector128.Max(half, Vector128.Shuffle(half, Vector128.Create(1, 0, 3, 2)))[0]);
    }

    /// <summary>In each lane, the sum of the products of the two halves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> PairProducts(Vector256<int> weights, Vector256<int> inputs) => Avx2.IsSupported
        ? Avx2.MultiplyAddAdjacent(weights.AsInt16(), inputs.AsInt16())
        : (((weights << 16) >> 16) * ((inputs << 16) >> 16)) + ((weights >> 16) * (inputs >> 16));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Multiply(ReadOnlySpan<short> input, Span<int> sums)
    {
        ReadOnlySpan<Vector256<int>> weights = MemoryMarshal.Cast<int, Vector256<int>>(_blocks);
        ReadOnlySpan<int> pairs = MemoryMarshal.Cast<short, int>(input);
        for (int row = 0, at = 0; row < sums.Length; row += BlockRows)
        {
            Vector256<int> a = weights[at], b = weights[at + 1], c = weights[at + 2], d = weights[at + 3], e = weights[at + 4];
            at += Unrolled;
            for (int pair = 0; 2 * pair < input.Length; pair++, at += Unrolled)
            {
                var x = Vector256.Create(pair < pairs.Length ? pairs[pair] : (ushort)input[^1]);
                ReadOnlySpan<Vector256<int>> column = weights.Slice(at, Unrolled);
                a += PairProducts(column[0], x);
                b += PairProducts(column[1], x);
                c += PairProducts(column[2], x);
                d += PairProducts(column[3], x);
                e += PairProducts(column[4], x);
            }

            if (sums.Length - row >= BlockRows)
            {
                Span<Vector256<int>> block = MemoryMarshal.Cast<int, Vector256<int>>(sums.Slice(row, BlockRows));
                (block[0], block[1], block[2], block[3], block[4]) = (a, b, c, d, e);
            }
            else
            {
                MemoryMarshal.Cast<Vector256<int>, int>([a, b, c, d, e])[..(sums.Length - row)].CopyTo(sums[row..]);
            }
        }
    }

    private sealed class CachingFactory : IMatrixFactory
    {
        private readonly ConditionalWeakTable<MatrixLayout, VectorMatrix> _prepared = [];

        public IMatrix Create(byte[] modelBytes, MatrixLayout layout) => _prepared.GetValue(layout, _ => new VectorMatrix(modelBytes, layout, 0));

        public ICodebook CreateCodebook(byte[] modelBytes, CodebookLayout layout) => _prepared.GetValue(layout.Matrix, matrix => new VectorMatrix(modelBytes, matrix, layout.FirstInput));

        public IChannels? ChannelsOf(LayerLayout layout) => VectorChannels.For(layout);
    }
}
