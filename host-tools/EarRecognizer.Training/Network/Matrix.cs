using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EarRecognizer.Training.Network;

/// <summary>
/// Matrix products for training. TensorPrimitives has none, and one built from its row operations is
/// several times slower than these register tiles. Each sum runs in a fixed order on any processor.
/// </summary>
internal static class Matrix
{
    /// <summary>Widths are padded to a multiple of this, which any processor's vector divides.</summary>
    public const int WidthStep = 16;

    /// <summary>Row counts are padded to a multiple of this.</summary>
    public const int TileRows = 4;

    private interface ITile
    {
        static abstract int Vectors { get; }
    }

    public static int Lanes => Vector<float>.Count;

    public static int Pad(int count, int multiple = WidthStep) => (count + multiple - 1) / multiple * multiple;

    /// <summary>c[rows × columns] += a[rows × depth] · b[depth × columns].</summary>
    public static void AddProduct(Span<float> c, ReadOnlySpan<float> a, ReadOnlySpan<float> b, int rows, int depth, int columns) =>
        Accumulate(c, a, b, rows, depth, columns, rowStep: depth, depthStep: 1);

    /// <summary>The same, where a is given as depth × rows.</summary>
    public static void AddTransposedProduct(Span<float> c, ReadOnlySpan<float> a, ReadOnlySpan<float> b, int rows, int depth, int columns) =>
        Accumulate(c, a, b, rows, depth, columns, rowStep: 1, depthStep: rows);

    public static void Transpose(ReadOnlySpan<float> source, Span<float> target, int rows, int columns)
    {
        for (int row = 0; row < rows; row++)
        {
            ReadOnlySpan<float> values = source.Slice(row * columns, columns);
            for (int column = 0; column < values.Length; column++)
            {
                target[(column * rows) + row] = values[column];
            }
        }
    }

    public static Span<Vector<float>> Vectors(Span<float> values) => MemoryMarshal.Cast<float, Vector<float>>(values);

    private static void Accumulate(Span<float> c, ReadOnlySpan<float> a, ReadOnlySpan<float> b, int rows, int depth, int columns, int rowStep, int depthStep)
    {
        // The tiles read without bounds checks.
        if (rows % TileRows != 0 || columns % WidthStep != 0 || c.Length < rows * columns || a.Length < rows * depth || b.Length < depth * columns)
        {
            throw new ArgumentException("The matrices do not have the stated, padded sizes.");
        }

        for (int column = 0; column < columns;)
        {
            int left = (columns - column) / Lanes;
            int vectors = left == 4 ? 2 : Math.Min(left, 3);
            for (int row = 0; row < rows; row += TileRows)
            {
                ref float target = ref c[(row * columns) + column];
                ref float first = ref Unsafe.AsRef(in a[row * rowStep]);
                ref float second = ref Unsafe.AsRef(in b[column]);
                if (vectors == 3)
                {
                    Tile<Wide>(ref target, ref first, ref second, depth, columns, rowStep, depthStep);
                }
                else if (vectors == 2)
                {
                    Tile<Middle>(ref target, ref first, ref second, depth, columns, rowStep, depthStep);
                }
                else
                {
                    Tile<Narrow>(ref target, ref first, ref second, depth, columns, rowStep, depthStep);
                }
            }

            column += vectors * Lanes;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Tile<T>(ref float c, ref float a, ref float b, int depth, nint columns, nint rowStep, nint depthStep)
        where T : struct, ITile
    {
        Vector<float> c00 = default, c01 = default, c02 = default, c10 = default, c11 = default, c12 = default;
        Vector<float> c20 = default, c21 = default, c22 = default, c30 = default, c31 = default, c32 = default;
        for (nint k = 0; k < depth; k++)
        {
            ref float bRow = ref Unsafe.Add(ref b, k * columns);
            ref float aColumn = ref Unsafe.Add(ref a, k * depthStep);
            Vector<float> b0 = Vector.LoadUnsafe(ref bRow);
            Vector<float> b1 = T.Vectors > 1 ? Vector.LoadUnsafe(ref bRow, (nuint)Lanes) : default;
            Vector<float> b2 = T.Vectors > 2 ? Vector.LoadUnsafe(ref bRow, (nuint)(2 * Lanes)) : default;
            MultiplyAdd<T>(aColumn, b0, b1, b2, ref c00, ref c01, ref c02);
            MultiplyAdd<T>(Unsafe.Add(ref aColumn, rowStep), b0, b1, b2, ref c10, ref c11, ref c12);
            MultiplyAdd<T>(Unsafe.Add(ref aColumn, 2 * rowStep), b0, b1, b2, ref c20, ref c21, ref c22);
            MultiplyAdd<T>(Unsafe.Add(ref aColumn, 3 * rowStep), b0, b1, b2, ref c30, ref c31, ref c32);
        }

        AddTo<T>(ref c, c00, c01, c02);
        AddTo<T>(ref Unsafe.Add(ref c, columns), c10, c11, c12);
        AddTo<T>(ref Unsafe.Add(ref c, 2 * columns), c20, c21, c22);
        AddTo<T>(ref Unsafe.Add(ref c, 3 * columns), c30, c31, c32);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void MultiplyAdd<T>(
        float a, Vector<float> b0, Vector<float> b1, Vector<float> b2, ref Vector<float> c0, ref Vector<float> c1, ref Vector<float> c2)
        where T : struct, ITile
    {
        var lanes = Vector.Create(a);
        c0 = Vector.FusedMultiplyAdd(lanes, b0, c0);
        c1 = T.Vectors > 1 ? Vector.FusedMultiplyAdd(lanes, b1, c1) : default;
        c2 = T.Vectors > 2 ? Vector.FusedMultiplyAdd(lanes, b2, c2) : default;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddTo<T>(ref float row, Vector<float> c0, Vector<float> c1, Vector<float> c2)
        where T : struct, ITile
    {
        (Vector.LoadUnsafe(ref row) + c0).StoreUnsafe(ref row);
        if (T.Vectors > 1)
        {
            (Vector.LoadUnsafe(ref row, (nuint)Lanes) + c1).StoreUnsafe(ref row, (nuint)Lanes);
        }

        if (T.Vectors > 2)
        {
            (Vector.LoadUnsafe(ref row, (nuint)(2 * Lanes)) + c2).StoreUnsafe(ref row, (nuint)(2 * Lanes));
        }
    }

    private struct Narrow : ITile
    {
        public static int Vectors => 1;
    }

    private struct Middle : ITile
    {
        public static int Vectors => 2;
    }

    private struct Wide : ITile
    {
        public static int Vectors => 3;
    }
}
