using System.IO.Compression;
using System.Reflection;
using System.Runtime.Loader;
using System.Xml.Linq;
using EarRecognizer.Core;
using EarRecognizer.Training.Recognition;
using EarRecognizer.VirtualBoard.Demo;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace EarRecognizer.Firmware.Tests.Nano;

/// <summary>Packs the core for other people's firmware, and builds the example from that package alone.</summary>
public class SourcePackageTests
{
    // The compiler prefers a type in the source, so the example prints here.
    private const string OwnConsole = "namespace System { public static class Console { public static string Text = \"\"; public static void WriteLine(string line) => Text += line + ';'; } }";

    [Fact]
    public void TheExampleCompilesForNanoFrameworkAndHearsTheDemoOnTheDesktop()
    {
        using var folder = new TempFolder();
        KernelSources.Run("dotnet", "pack", Repository.PathOf("libraries/nanoframework/EarRecognizer.nanoFramework.nuspec"), "--output", folder.Root);
        string version = typeof(Model).Assembly.GetName().Version!.ToString(3);
        ZipFile.ExtractToDirectory(folder.PathOf($"EarRecognizer.nanoFramework.{version}.nupkg"), folder.PathOf("package"));
        string[] files = [.. Directory.GetFiles(folder.PathOf("package", "content"), "*.cs", SearchOption.AllDirectories), Repository.PathOf("libraries/nanoframework/example/Commands.cs")];
        NanoProject core = NanoProject.Named("EarRecognizer.Core");

        NanoAssembly forBoard = NanoAssembly.OfFiles("Example", files, core.References.Select(reference => reference.Assembly));
        Assert.Empty(forBoard.Complaints.Concat(SourceRules.Check(forBoard.Compilation)).Concat(AssemblyRules.Check(forBoard)));
        Assert.Equal(
            core.Packages,
            XDocument.Load(Directory.GetFiles(folder.PathOf("package"), "*.nuspec").Single()).Descendants().Where(item => item.Name.LocalName == "dependency")
                .Select(item => (item.Attribute("id")!.Value, item.Attribute("version")!.Value)));

        Assembly onDesktop = ForDesktop(forBoard.Compilation);
        byte[] packed = File.ReadAllBytes(folder.PathOf("package", "models", "drive-light.earmodel"));
        foreach (var (bytes, sound) in new[] { (packed, DemoSpeech.Samples()), (ToneModels.Light.Bytes, [.. new short[4000], .. ToneWords.Say("u", 100), .. new short[8000]]) })
        {
            Model model = Model.Parse(bytes);
            string expected = string.Concat(Transcriber.Transcribe(model, sound).Where(word => word.IsAccepted).Select(word => $"{model.Words[word.BestWord]} {word.Code};"));
            Assert.Contains(" 5;", expected, StringComparison.Ordinal);
            Assert.Equal(expected, Hear(onDesktop, bytes, sound));
        }
    }

    private static Assembly ForDesktop(CSharpCompilation forBoard)
    {
        using var image = new MemoryStream();
        Assert.True(forBoard.WithReferences(MetadataReference.CreateFromFile(typeof(object).Assembly.Location))
            .AddSyntaxTrees(CSharpSyntaxTree.ParseText(OwnConsole, (CSharpParseOptions)forBoard.SyntaxTrees[0].Options)).Emit(image).Success);
        image.Position = 0;
        return new AssemblyLoadContext("example").LoadFromStream(image);
    }

    private static string Hear(Assembly example, byte[] model, short[] sound)
    {
        FieldInfo printed = example.GetType("System.Console")!.GetField("Text")!;
        printed.SetValue(null, "");
        Type commands = example.GetType("Commands")!;
        commands.GetMethod("Hear")!.Invoke(Activator.CreateInstance(commands, model), [Transcriber.ToPcm(sound)]);
        return (string)printed.GetValue(null)!;
    }
}
