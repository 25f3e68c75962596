using Mono.Cecil;

namespace EarRecognizer.Weaver;

internal static class Program
{
    /// <param name="args">The assembly to weave in place, and then the folders of its references.</param>
    private static void Main(string[] args)
    {
        using var resolver = new DefaultAssemblyResolver();
        Array.ForEach(args[1..], resolver.AddSearchDirectory);
        using var module = ModuleDefinition.ReadModule(args[0], new ReaderParameters { AssemblyResolver = resolver, ReadSymbols = true, ReadWrite = true });
        if (!ModuleWeaver.IsWoven(module))
        {
            ModuleWeaver.Weave(module);
            module.Write(new WriterParameters { WriteSymbols = true });
        }
    }
}
