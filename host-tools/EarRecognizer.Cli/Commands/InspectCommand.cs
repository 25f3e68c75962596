using System.CommandLine;
using EarRecognizer.Cli.Output;
using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;

namespace EarRecognizer.Cli.Commands;

internal static class InspectCommand
{
    public static Command Create()
    {
        Argument<string> model = SharedOptions.ModelArgument();
        Option<bool> json = SharedOptions.Json();
        var command = new Command("inspect", "Show a model's words, shape, size and cost.") { model, json };
        command.SetAction(parsed =>
        {
            Model loaded = ModelFiles.Load(parsed.GetRequiredValue(model));
            Print(loaded, parsed.GetValue(json));
            ModelSummary.WarnOfSteering(loaded);
        });
        return command;
    }

    private static void Print(Model model, bool json)
    {
        double threshold = Math.Round((double)model.ThresholdQ15 / Decider.CertainQ15, 4);
        double stopThreshold = Math.Round(threshold * model.StopShareQ15 / Decider.CertainQ15, 4);
        int otherModels = model.HmmCount - model.WordCount;
        int[] states = [.. model.Hmms.FirstStates.Zip(model.Hmms.FirstStates.Skip(1), (first, end) => end - first)];
        Model? carried = model.ForStockImage() is var light && light != model ? light : null;
        if (json)
        {
            Terminal.Json(new
            {
                model.Name,
                model.Recipe,
                formatVersion = model.Version,
                checksum = $"{model.Crc:X8}",
                bytes = model.Bytes.Length,
                model.Multiplies,
                words = ModelSummary.WordsOf(model),
                model.StopCode,
                threshold,
                stopThreshold,
                layers = model.Layers.Select(layer => new { layer.Inputs, layer.Outputs, layer.Taps, layer.Dilation, separable = layer.IsSeparable }),
                streams = model.StreamCount,
                codes = Framing.CodeCount,
                states = states.Max(),
                otherModels,
                wakeWord = model.WakeWord == Model.NoWord ? null : model.Words[model.WakeWord],
                model.ScoresEveryFrame,
                stockMultiplies = carried?.Multiplies,
                modes = model.HasGrammar ? model.Modes : null,
                model.FitsBoard,
            });
            return;
        }

        Console.WriteLine($"{model.Name}: recipe {model.Recipe}, format {model.Version}, checksum {model.Crc:X8}");
        Terminal.Results.Write(ModelSummary.WordTable(model));
        Console.WriteLine($"size       {model.Bytes.Length:N0} bytes");
        Console.WriteLine($"cost       {model.Multiplies:N0} multiplies a frame, {(model.ScoresEveryFrame ? "for all the audio, which takes the C kernel" : "for the sounds that stand over the noise")}");
        if (model.HasGrammar)
        {
            Console.WriteLine($"grammar    {model.Graph.StatesOf(model.Hmms):N0} states{(model.FitsBoard ? "" : ", too large for a board")}; modes: {string.Join(", ", model.Modes)}");
        }

        if (carried is not null)
        {
            Console.WriteLine($"stock      carries a light model of {carried.Multiplies:N0} multiplies a frame for the stock image");
        }

        Console.WriteLine($"threshold  {threshold:0.00}; {stopThreshold:0.00} for the stop code, {model.StopCode}");
        foreach (LayerLayout layer in model.Layers)
        {
            Console.WriteLine($"layer      {layer.Inputs} to {layer.Outputs}, taps {layer.Taps}, dilation {layer.Dilation}{(layer.IsSeparable ? ", separable" : "")}");
        }

        foreach (IGrouping<int, CodebookLayout> streams in model.Codebooks.GroupBy(codebook => codebook.Matrix.Columns))
        {
            Console.WriteLine($"streams    {streams.Count()}, each with {Framing.CodeCount} codes of {streams.Key} values");
        }

        Console.WriteLine($"HMMs       {model.WordCount} words and {otherModels} other, {(states.Min() == states.Max() ? $"{states[0]}" : $"{states.Min()} to {states.Max()}")} states each");
    }
}
