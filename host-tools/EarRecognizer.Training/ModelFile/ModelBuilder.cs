using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text;
using EarRecognizer.Core;
using EarRecognizer.Training.Network;

namespace EarRecognizer.Training.ModelFile;

/// <summary>Writes the .earmodel format that <see cref="Model"/> reads.</summary>
internal sealed record ModelBuilder(string Name, string Recipe, Vocabulary Vocabulary, QuantizerParts Quantizer, HmmParts Hmms, DecisionParts Decision)
{
    /// <summary>The light model that the file carries for the stock image.</summary>
    public Model? StockModel { get; init; }

    /// <summary>Null for a file without a graph, in which each word stands by itself.</summary>
    public Phrasing? Phrasing { get; init; }

    public Model Build() => Model.Parse(ToBytes());

    /// <summary>Sets the length and the checksum to fit the rest.</summary>
    public static byte[] Seal(byte[] bytes)
    {
        int crcAt = bytes.Length - Model.CrcBytes;
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(Model.HeaderBytes - sizeof(int)), bytes.Length);
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(crcAt), Crc32.Of(bytes, 0, crcAt));
        return bytes;
    }

    public byte[] ToBytes()
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        GraphLayer? layer = Hmms is RowHmms rows && (Phrasing ?? (Vocabulary.HasRobotTexts ? new() : null)) is { } phrasing ? new GraphLayer(Vocabulary, rows, Quantizer.Pace!, phrasing) : null;
        Write(writer, [Model.Magic, Hmms is TableHmms ? 1 : layer is null ? 2 : Model.GraphVersion, 0]);
        Write(writer, Name);
        Write(writer, Recipe);

        writer.Write(Vocabulary.StopCode);
        Write(writer, [Decision.ThresholdQ15, Decision.StopShareQ15, Decision.LogOddsOffsetQ8, Decision.MarginSlopeQ16, Decision.FrameMarginSlopeQ16]);
        writer.Write((byte)Vocabulary.Words.Count);
        foreach (CommandWord word in Vocabulary.Words)
        {
            writer.Write([word.Code, (byte)(word.IsWake ? Model.WakeKind : word.Code == RobotCodes.None ? Model.ModeKind : word.IsMotion ? Model.MotionKind : 0)]);
            Write(writer, word.Text);
        }

        WriteQuantizer(writer);
        if (Hmms is TableHmms tables)
        {
            writer.Write((byte)tables.OtherCount);
            Write(writer, tables.EnterCostsQ8);
            Write(writer, tables.StayCostsQ8);
            writer.Write(tables.OutputCostsQ3);
        }
        else
        {
            Write(writer, (RowHmms)Hmms, layer);
            writer.Write(StockModel?.Bytes.Length ?? 0);
            writer.Write(StockModel?.Bytes ?? []);
        }

        writer.Write(new byte[Model.CrcBytes]);
        return Seal(stream.ToArray());
    }

    private void WriteQuantizer(BinaryWriter writer)
    {
        writer.Write([(byte)Quantizer.LeadHops, (byte)Quantizer.TailHops]);
        if (Quantizer.Pace is { } pace)
        {
            writer.Write([(byte)pace.HopsPerFrame, (byte)pace.FramesPerPass, (byte)pace.CodedFrames, (byte)pace.HangoverHops, (byte)pace.PauseSteps]);
        }

        Write(writer, Quantizer.FeatureMeansQ6);
        Write(writer, Quantizer.FeatureGainsQ8);
        writer.Write((byte)Quantizer.Layers.Count);
        foreach (IntegerLayer layer in Quantizer.Layers)
        {
            int flags = (layer.FiltersQ7 is null ? 0 : LayerLayout.SeparableFlag)
                | (layer.Rectifies ? LayerLayout.RectifiesFlag : 0)
                | (layer.AddsInput ? LayerLayout.AddsInputFlag : 0);
            writer.Write([(byte)flags, (byte)layer.Taps, (byte)layer.Dilation, (byte)layer.Shifts.Length]);
            writer.Write(MemoryMarshal.AsBytes(layer.FiltersQ7.AsSpan()));
            writer.Write(layer.Shifts);
            Write(writer, layer.Matrix);
        }

        writer.Write((byte)Quantizer.Codebooks.Count);
        if (Quantizer.Pace is not null)
        {
            writer.Write((byte)Quantizer.Codebooks[0].Matrix.Columns);
            writer.Write(MemoryMarshal.AsBytes<sbyte>([.. Quantizer.Codebooks.SelectMany(codebook => codebook.Matrix.Weights)]));
            return;
        }

        foreach (IntegerCodebook codebook in Quantizer.Codebooks)
        {
            writer.Write([(byte)codebook.FirstInput, (byte)codebook.Matrix.Columns]);
            Write(writer, codebook.Matrix);
        }
    }

    private static void Write(BinaryWriter writer, RowHmms hmms, GraphLayer? layer)
    {
        static short[] CostsQ8(IEnumerable<float> nats) => [.. nats.Select(cost => (short)Math.Clamp(MathF.Round(cost * Row.CostQ8PerNat), short.MinValue, short.MaxValue))];
        IReadOnlyList<WordHmm> words = layer?.Hmms ?? hmms.Words;
        Row[] states = [.. words.SelectMany(word => word.States)], rows = layer is null ? states : [.. states.Distinct()];
        WriteShorts(writer, layer is null ? [] : [words.Count]);
        writer.Write((byte)hmms.Backgrounds.Count);
        writer.Write([.. words.SelectMany(word => (byte[])[(byte)word.States.Length, (byte)word.Background])]);
        Write(writer, Array.ConvertAll(CostsQ8(layer is null ? [hmms.SkipCost, hmms.SpeechEvidence] : [hmms.SpeechEvidence]), costQ8 => (int)costQ8));
        Write(writer, CostsQ8(words.SelectMany(word => word.Enter)));
        Write(writer, CostsQ8(words.SelectMany(word => word.Stay)));
        if (layer is not null)
        {
            Dictionary<Row, int> numbers = rows.Index().ToDictionary(row => row.Item, row => row.Index);
            WriteShorts(writer, [rows.Length, .. states.Select(state => numbers[state])]);
        }

        Write(writer, [.. rows, hmms.Speech]);
        foreach (Background background in hmms.Backgrounds)
        {
            writer.Write((byte)background.Rows.Length);
            writer.Write((int)MathF.Round(background.EnergyWeight * Background.EnergyWeightQ16));
            Write(writer, background.Rows);
        }

        if (layer is not null)
        {
            Write(writer, layer.Graph);
        }
    }

    private static void Write(BinaryWriter writer, WordGraph graph)
    {
        static int Coarse(int costQ8) => Math.Clamp((costQ8 + (1 << (Arc.CostShift - 1))) >> Arc.CostShift, short.MinValue, short.MaxValue);
        WriteShorts(writer, [graph.SkipsQ8.Length, .. graph.SkipsQ8, .. graph.WaitHops, graph.Root]);
        writer.Write((byte)graph.ModeStarts.Length);
        WriteShorts(writer, graph.ModeStarts);
        Array.ForEach(graph.ModeNames, name => Write(writer, name));
        writer.Write(graph.NextModes);
        Array.ForEach(graph.RobotTexts, text => Write(writer, text));
        writer.Write((byte)graph.Contexts.Length);
        WriteShorts(writer, graph.Contexts.SelectMany(context =>
            (int[])[context.DoubtQ8, context.TakeBackQ8, context.HoldHops, context.AfterSilence, context.AfterWord, context.AfterTalk, context.AfterCommand, context.AfterWake]));
        writer.Write((byte)graph.TrailLength);
        WriteShorts(writer, [Coarse(graph.RivalMarginQ8), Coarse(graph.LeastLeadQ8), graph.Labels.Length]);
        Array.ForEach(graph.Labels, label => Write(writer, label));
        WriteShorts(writer, graph.Arcs.SelectMany(arc => (int[])
        [
            arc.From, arc.To, arc.Hmm, arc.Label, (arc.Restarts ? Arc.RestartsFlag : 0) | (arc.GainsInQuiet ? Arc.GainsInQuietFlag : 0),
            Coarse(arc.CostQ8), Coarse(arc.SlackQ8), arc.Times, arc.Plus, arc.LeastAmount, arc.MostAmount,
        ]).Prepend(graph.Arcs.Length));
    }

    private static void WriteShorts(BinaryWriter writer, IEnumerable<int> values) => Write(writer, [.. values.Select(value => checked((short)value))]);

    private static void Write(BinaryWriter writer, Row[] rows)
    {
        var (shifts, matrix) = LayerRounding.Round(rows.Select(row => (
            Array.ConvertAll(row.Weights, weight => (double)weight * -Row.CostQ8PerNat / Row.Unit),
            (double)row.Bias * -Row.CostQ8PerNat)));
        writer.Write(shifts);
        Write(writer, matrix);
    }

    private static void Write(BinaryWriter writer, IntegerMatrix matrix)
    {
        Write(writer, matrix.Biases);
        writer.Write(MemoryMarshal.AsBytes(matrix.Weights.AsSpan()));
    }

    private static void Write(BinaryWriter writer, int[] values) => Array.ForEach(values, writer.Write);

    private static void Write(BinaryWriter writer, short[] values) => Array.ForEach(values, writer.Write);

    private static void Write(BinaryWriter writer, string text)
    {
        byte[] utf8 = Encoding.UTF8.GetBytes(text);
        writer.Write(checked((byte)utf8.Length));
        writer.Write(utf8);
    }
}
