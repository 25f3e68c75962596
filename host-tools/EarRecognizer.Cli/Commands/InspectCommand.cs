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
        if (json)
        {
            Terminal.Json(new
            {
                model.Name,
                model.Recipe,
                formatVersion = Model.FormatVersion,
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
                states = Framing.StateCount,
                otherModels,
            });
            return;
        }

        Console.WriteLine($"{model.Name}: recipe {model.Recipe}, format {Model.FormatVersion}, checksum {model.Crc:X8}");
        Terminal.Results.Write(ModelSummary.WordTable(model));
        Console.WriteLine($"size       {model.Bytes.Length:N0} bytes");
        Console.WriteLine($"cost       {model.Multiplies:N0} multiplies a frame");
        Console.WriteLine($"threshold  {threshold:0.00}; {stopThreshold:0.00} for the stop code, {model.StopCode}");
        foreach (LayerLayout layer in model.Layers)
        {
            Console.WriteLine($"layer      {layer.Inputs} to {layer.Outputs}, taps {layer.Taps}, dilation {layer.Dilation}{(layer.IsSeparable ? ", separable" : "")}");
        }

        foreach (CodebookLayout codebook in model.Codebooks)
        {
            Console.WriteLine($"stream     {Framing.CodeCount} codes of {codebook.Matrix.Columns} values");
        }

        Console.WriteLine($"HMMs       {model.WordCount} words and {otherModels} other, {Framing.StateCount} states each");
    }
}
