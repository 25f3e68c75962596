using EarRecognizer.VirtualBoard.Kernel;

namespace EarRecognizer.Firmware.Tests.Kernel;

/// <summary>The C kernel as an optimized library, built once.</summary>
internal static class BuiltKernel
{
    private static readonly Lazy<LibraryImageKernel> Library = new(() =>
    {
        // Beside the tests, since Windows cannot delete a library that is loaded.
        string path = Path.Combine(AppContext.BaseDirectory, "ear_kernel.so");
        KernelSources.BuildLibrary(Needs.Tool("cc", "gcc", "clang"), path);
        return new LibraryImageKernel(path);
    });

    public static IImageKernel Optimized => Library.Value;
}
