using System.Reflection;
using System.Runtime.Loader;
using EarRecognizer.VirtualBoard.Timing;
using EarRecognizer.Weaver;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Mono.Cecil;

namespace EarRecognizer.Firmware.Tests.Timing;

public class MeterTests
{
    private static readonly byte[] Compiled = Compile();
    private static readonly Type Plain = Load(Compiled);
    private static readonly Type Woven = Load(Weave(Compiled));

    /// <summary>Callgrind's counts of Snippets.cs on nanoCLR for Linux: nf-interpreter a3e8139a1, GCC 12 at -O2, CoreLibrary 1.17.11.</summary>
    [Theory]
    [InlineData("DotProduct", 376426)]
    [InlineData("Checksum", 200287)]
    [InlineData("LongArithmetic", 290475)]
    [InlineData("FieldsAndCalls", 710316)]
    [InlineData("ManyLocals", 277073)]
    [InlineData("Branches", 178255)]
    [InlineData("LibraryCalls", 171334)]
    [InlineData("Allocations", 135421)]
    [InlineData("Structs", 160305)]
    public void ItCountsWithinATenthOfNanoClrAndChangesNoResult(string snippet, long counted)
    {
        Meter meter = Meter.Running = new Meter();
        Assert.Equal(Run(Plain, snippet), Run(Woven, snippet));
        Assert.InRange(meter.Instructions, 0.9 * counted, 1.1 * counted);
    }

    [Theory]
    [InlineData("DotProduct")]
    [InlineData("ManyLocals")]
    public void ALoopAndItsHelpersRunAtTheTightRate(string snippet)
    {
        Meter meter = Meter.Running = new Meter();
        Run(Woven, snippet);
        Assert.InRange((double)meter.TakeNanoseconds() / meter.Instructions, 20, 21);
    }

    [Fact]
    public void TheSameHelperOutsideALoopRunsAtTheScatteredRate()
    {
        Meter meter = Meter.Running = new Meter();
        Run(Woven, "Butterfly", 3, 4);
        Assert.Equal(40.0, (double)meter.TakeNanoseconds() / meter.Instructions);
    }

    [Fact]
    public void ObjectsTakeTheBlocksThatNanoClrGivesThem()
    {
        // Blocks have 12 bytes. An object takes one and one for each field; an array two, and one for each reference.
        const int Follower = 12 * (1 + 3), Ints = 24 + 84, References = 12 * (2 + 4);
        Meter meter = Meter.Running = new Meter();
        Run(Woven, "Allocations");
        Assert.Equal(References + (40 * (Follower + Ints)), meter.Heap.AllocatedBytes);
    }

    [Fact]
    public void AFullHeapOfSmallObjectsTakesOverAQuarterOfASecondToCollect()
    {
        Meter meter = Meter.Running = new Meter();
        while (meter.Heap.Collections == 0)
        {
            meter.TakeNanoseconds();
            Meter.NewObject(blocks: 2);
        }

        // Over 3 MB are walked, at 2.1 µs for 32 bytes.
        Assert.InRange(meter.Heap.AllocatedBytes, 3 << 20, 4 << 20);
        Assert.InRange(meter.TakeNanoseconds() / 1e9, 0.25, 0.35);
    }

    private static object? Run(Type type, string method, params object[] arguments) =>
        type.GetMethod(method, BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic)!.Invoke(null, arguments);

    // It has the name that the board shows its internals to, and mentions the board as the firmware does.
    private static byte[] Compile()
    {
        string[] sources = [File.ReadAllText(Repository.PathOf("tests/EarRecognizer.Firmware.Tests/Timing/Snippets.cs")), $"class User {{ internal {typeof(Meter).FullName} Meter; }}"];
        Assembly[] references = [typeof(object).Assembly, Assembly.Load("System.Runtime"), typeof(Meter).Assembly];
        using var bytes = new MemoryStream();
        var result = CSharpCompilation.Create(
            "EarRecognizer.MeteredFirmware",
            sources.Select(source => CSharpSyntaxTree.ParseText(source, new CSharpParseOptions(LanguageVersion.CSharp9))),
            references.Select(assembly => MetadataReference.CreateFromFile(assembly.Location)),
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, optimizationLevel: OptimizationLevel.Release)).Emit(bytes);
        Assert.True(result.Success, string.Join('\n', result.Diagnostics));
        return bytes.ToArray();
    }

    private static byte[] Weave(byte[] assembly)
    {
        using var resolver = new DefaultAssemblyResolver();
        resolver.AddSearchDirectory(AppContext.BaseDirectory);
        using var module = ModuleDefinition.ReadModule(new MemoryStream(assembly), new ReaderParameters { AssemblyResolver = resolver });
        ModuleWeaver.Weave(module);
        using var bytes = new MemoryStream();
        module.Write(bytes);
        return bytes.ToArray();
    }

    private static Type Load(byte[] assembly) => new AssemblyLoadContext(null).LoadFromStream(new MemoryStream(assembly)).GetType("Snippets")!;
}
