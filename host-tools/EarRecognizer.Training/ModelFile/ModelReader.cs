using System.Runtime.InteropServices;
using EarRecognizer.Core;

namespace EarRecognizer.Training.ModelFile;

/// <summary>Takes a version 2 model apart again, so that another can be built on it.</summary>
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
        return new ModelBuilder(model.Name, model.Recipe, Vocabulary.Of(model), quantizer, Hmms(model), decision) { StockModel = stock == model ? null : stock };
    }

    private static RowHmms Hmms(Model model)
    {
        HmmLayout layout = model.Hmms;
        Row[] states = Rows(model, layout.StateRows!);
        static float[] Nats(short[] costsQ8) => Array.ConvertAll(costsQ8, costQ8 => costQ8 / Row.CostQ8PerNat);
        return new RowHmms(
            [
                .. layout.FirstStates.Zip(layout.FirstStates.Skip(1), (first, end) => first..end)
                    .Select((range, word) => new WordHmm(states[range], Nats(layout.EnterCostsQ8[range]), Nats(layout.StayCostsQ8[range]), layout.Backgrounds[word])),
            ],
            states[^1],
            [.. layout.BackgroundLayouts.Select(background => new Background(Rows(model, background.Rows), background.EnergyWeightQ16 / Background.EnergyWeightQ16))],
            layout.SkipCostQ8 / Row.CostQ8PerNat,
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
