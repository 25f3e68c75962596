using EarRecognizer.Core;

namespace EarRecognizer.TestSupport;

/// <summary>Seeded damage for the tests of parsers.</summary>
internal static class Tampering
{
    /// <summary>EAR_FUZZ_ROUNDS makes a longer run of the same cases.</summary>
    public static int Rounds(int usual) => int.TryParse(Environment.GetEnvironmentVariable("EAR_FUZZ_ROUNDS"), out int asked) ? asked : usual;

    /// <summary>A copy with up to four bytes changed, mostly among <paramref name="fields"/> and often to a small number.</summary>
    public static byte[] Change(byte[] original, int[] fields, Random random)
    {
        byte[] bytes = [.. original];
        for (int changes = random.Next(1, 5); changes > 0; changes--)
        {
            bytes[random.Next(3) == 0 ? random.Next(bytes.Length) : fields[random.Next(fields.Length)]] = (byte)(random.Next(2) == 0 ? random.Next(256) : random.Next(-2, 17));
        }

        return bytes;
    }

    /// <summary>Where a model has the fields that decide its shape, which are few beside its weights.</summary>
    public static int[] FieldsOf(Model model)
    {
        static IEnumerable<int> Span(int from, int to) => Enumerable.Range(from, to - from);
        static int EndOf(MatrixLayout matrix) => matrix.WeightsAt + (matrix.Rows * matrix.Columns);
        MatrixLayout[] rows = model.Version == 1 ? [] : [model.Hmms.StateRows!.Matrix, .. model.Hmms.BackgroundLayouts.Select(background => background.Rows.Matrix)];
        return
        [
            .. Span(Model.HeaderBytes, model.Layers[0].FiltersAt),
            .. model.Layers.SelectMany(layer => Span(EndOf(layer.Matrix), EndOf(layer.Matrix) + 4)),
            .. model.Codebooks.Where(_ => model.Version == 1).SelectMany(codebook => Span(codebook.Matrix.BiasesAt - 3, codebook.Matrix.BiasesAt + 4)),
            .. Span(EndOf(model.Codebooks[^1].Matrix), EndOf(model.Codebooks[^1].Matrix) + (2 * model.WordCount) + 12),
            .. rows.SelectMany(matrix => Span(matrix.BiasesAt - 4, matrix.BiasesAt + 8).Concat(Span(EndOf(matrix), EndOf(matrix) + 6))),

            // The graph ends the file.
            .. model.Version < Model.GraphVersion ? [] : Span(EndOf(rows[^1]), model.Bytes.Length - Model.CrcBytes),
        ];
    }
}
