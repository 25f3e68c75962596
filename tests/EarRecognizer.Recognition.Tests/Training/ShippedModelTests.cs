using EarRecognizer.Core;
using EarRecognizer.Models;
using EarRecognizer.Training.ModelFile;

namespace EarRecognizer.Recognition.Tests;

public class ShippedModelTests
{
    [Theory]
    [InlineData("drive", "up down left right stop go yes", 65_000)]
    [InlineData("drive-light", "up down left right stop go yes", 6_000)]
    [InlineData("camera", "up down left right kill pan move", 65_000)]
    public void EachHasItsWordsAndCodesWithinItsBudget(string name, string words, int multiplies)
    {
        Model model = ModelFiles.Shipped(name);

        Assert.Equal((name, words, 5), (model.Name, string.Join(' ', model.Words), model.StopCode));
        Assert.Equal([1, 2, 3, 4, 5, 6, 7], model.Codes);
        Assert.InRange(model.Multiplies, 1, multiplies);
        Assert.InRange(model.Bytes.Length, 1, Model.MaxBytes);
    }

    [Fact]
    public void TheBuiltInTablesAreTheirModels()
    {
        Assert.Equal(ModelFiles.Shipped("drive").Bytes, DriveTables.Bytes());
        Assert.Equal(ModelFiles.Shipped("drive-light").Bytes, DriveLightTables.Bytes());
    }

    [Theory]
    [InlineData("drive")]
    [InlineData("drive-light")]
    public void TheBuiltInTablesAreWhatExportWrites(string name)
    {
        Model model = ModelFiles.Shipped(name);

        foreach (SourceFile file in TableExporter.Export(model, TableExporter.DefaultName(model)))
        {
            Assert.Equal(file.Text, File.ReadAllText(Repository.PathOf("firmware/EarRecognizer.Models/" + file.Name)).ReplaceLineEndings("\n"));
        }
    }

    [Fact]
    public void NoTextOfAModelReachesItsSource()
    {
        Model model = (TinyModels.With() with { Name = "9 */ class X {\"", Vocabulary = new VocabularyPlan(["*/evil", "stop"]).Resolve() }).Build();

        Assert.Equal("Model9ClassX", TableExporter.DefaultName(model));
        Assert.DoesNotContain(TableExporter.Export(model, "Mine"), file => file.Text.Contains("evil", StringComparison.Ordinal) || file.Text.Contains("*/", StringComparison.Ordinal));
    }
}
