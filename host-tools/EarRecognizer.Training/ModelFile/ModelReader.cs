using System.Runtime.InteropServices;
using EarRecognizer.Core;

namespace EarRecognizer.Training.ModelFile;

/// <summary>Takes a model of version 2 or 3 apart again, so that another can be built on it. Of a grammar, only the words are kept.</summary>
internal static class ModelReader
{
    public static ModelBuilder Read(Model model)
    {
        Timing timing = model.Timing;
        var quantizer = new QuantizerParts(
            timing.LeadHops,
            timing.TailHops,
            model.FeatureMeansQ6,
            model.FeatureGainsQ8,
            [
                .. model.Layers.Select(layer => new IntegerLayer(
                    layer.Taps,
                    layer.Dilation,
                    layer.Rectifies,
                    layer.AddsInput,
                    layer.IsSeparable ? Signed(model, layer.FiltersAt, layer.Inputs * layer.Taps) : null,
                    model.Bytes[layer.ShiftsAt..(layer.ShiftsAt + layer.Outputs)],
                    Matrix(model, layer.Matrix))),
            ],
            [.. model.Codebooks.Select(codebook => new IntegerCodebook(codebook.FirstInput, Matrix(model, codebook.Matrix)))],
            new Pace(timing.HopsPerFrame, timing.FramesPerPass, timing.CodedFrames, timing.HangoverHops, timing.PauseSteps));
        var decision = new DecisionParts(model.ThresholdQ15, model.StopShareQ15, model.LogOddsOffsetQ8, model.MarginSlopeQ16, model.FrameMarginSlopeQ16);
        Model stock = model.ForStockImage();
        RowHmms hmms = Hmms(model);
        Arc[] arcs = Array.FindAll(model.Graph.Arcs, arc => arc.Hmm != Arc.None);
        bool IsHesitation(Arc arc) => arc.From != model.Graph.Root && (model.HasGrammar ? arc.Label == Arc.None : arc.Hmm >= model.WordCount) && hmms.Words[arc.Hmm].Background == 0;
        return new ModelBuilder(model.Name, model.Recipe, Vocabulary.Of(model), quantizer, hmms with { Words = [.. hmms.Words.Take(model.HasGrammar ? 0 : model.WordCount)] }, decision)
        {
            StockModel = stock == model ? null : stock,
            Phrasing = model.Version < Model.GraphVersion ? null : new Phrasing
            {
                Hesitation = arcs.Where(IsHesitation).Select(arc => hmms.Words[arc.Hmm]).FirstOrDefault(),
                BystandersStop = arcs.Where(arc => arc.From == model.Graph.Root).GroupBy(arc => arc.To).SelectMany(ways => ways.Skip(1)).Select(arc => hmms.Words[arc.Hmm]).FirstOrDefault(),
                Lexicon = [.. arcs.Where(arc => arc.Label != Arc.None).DistinctBy(arc => arc.Hmm).Select(arc => new Entry(model.Graph.Labels[arc.Label], hmms.Words[arc.Hmm], arc.SlackQ8 / Row.CostQ8PerNat))],
            },
        };
    }

    private static RowHmms Hmms(Model model)
    {
        HmmLayout layout = model.Hmms;
        Row[] rows = Rows(model, layout.StateRows!), states = Array.ConvertAll(layout.Rows, row => rows[row]);
        static float[] Nats(short[] costsQ8) => Array.ConvertAll(costsQ8, costQ8 => costQ8 / Row.CostQ8PerNat);
        return new RowHmms(
            [
                .. layout.FirstStates.Zip(layout.FirstStates.Skip(1), (first, end) => first..end)
                    .Select((range, word) => new WordHmm(states[range], Nats(layout.EnterCostsQ8[range]), Nats(layout.StayCostsQ8[range]), layout.Backgrounds[word])),
            ],
            rows[^1],
            [.. layout.BackgroundLayouts.Select(background => new Background(Rows(model, background.Rows), background.EnergyWeightQ16 / Background.EnergyWeightQ16))],
            model.Graph.SkipsQ8[model.Graph.ModeStarts[0]] / Row.CostQ8PerNat,
            layout.SpeechEvidenceQ8 / Row.CostQ8PerNat);
    }

    private static Row[] Rows(Model model, RowsLayout layout)
    {
        IntegerMatrix matrix = Matrix(model, layout.Matrix);
        return [.. matrix.Weights.Chunk(layout.Matrix.Columns).Select((weights, row) =>
        {
            float step = 1f / (1 << model.Bytes[layout.ShiftsAt + row]);
            return new Row(
                Array.ConvertAll(weights, weight => -weight * step * Row.Unit / Row.CostQ8PerNat),
                -((matrix.Biases[row] * step) - 0.5f) / Row.CostQ8PerNat);
        })];
    }

    private static IntegerMatrix Matrix(Model model, MatrixLayout layout) => new(Signed(model, layout.WeightsAt, layout.Rows * layout.Columns), layout.ReadBiases(model.Bytes));

    private static sbyte[] Signed(Model model, int at, int count) => [.. MemoryMarshal.Cast<byte, sbyte>(model.Bytes.AsSpan(at, count))];
}
