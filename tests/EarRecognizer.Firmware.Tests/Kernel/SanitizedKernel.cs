using System.Diagnostics;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Native;
using EarRecognizer.VirtualBoard.Kernel;

namespace EarRecognizer.Firmware.Tests.Kernel;

[CollectionDefinition(nameof(SanitizedKernel))]
public sealed class SanitizedKernelSharing : ICollectionFixture<SanitizedKernel>;

/// <summary>The glue and the C kernel in a process of their own, under AddressSanitizer and UBSan. It is built on first use.</summary>
public sealed class SanitizedKernel : IImageKernel, IDisposable
{
    private static readonly string[] Sanitizers = ["-O1", "-g", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"];

    private readonly TempFolder _folder = new();
    private string? _program;
    private Process? _host;
    private string _heap = "";

    /// <summary>The same program in another process, whose ESP32 heap is as native/esp_heap_caps.h describes.</summary>
    public SanitizedKernel WithHeap(string heap) => new() { _program = _program ??= Build(), _heap = heap };

    /// <summary>The firmware's own <see cref="NativeKernel"/>, bound to this kernel on the calling thread.</summary>
    public ISignalKernel Bind()
    {
        KernelInterop.Installed = this;
        return NativeKernel.TryCreate()!;
    }

    public int Version() => Call(nameof(Version));

    public int WorkspaceWords(byte[] model) => Call(nameof(WorkspaceWords), model);

    public int Load(byte[] model, int[] workspace) => Call(nameof(Load), model, workspace);

    public int Listen(byte[] pcm, int offset, int stride, short[] ring, int position, int[] activity) =>
        Call(nameof(Listen), pcm, offset, stride, ring, position, activity);

    public int Score(byte[] model, int[] workspace, short[] ring, int position, int frameIndex, short[] featuresQ6, byte[] codes, int[] costsQ8) =>
        Call(nameof(Score), model, workspace, ring, position, frameIndex, featuresQ6, codes, costsQ8);

    public int RecognizerWords(byte[] model) => Call(nameof(RecognizerWords), model);

    public int Start(byte[] model, int[] workspace) => Call(nameof(Start), model, workspace);

    public int Exchange(byte[] model, int[] workspace, byte[] pcm, int offset, int stride, int count, int[] exchange) =>
        Call(nameof(Exchange), model, workspace, pcm, offset, stride, count, exchange);

    public void Dispose()
    {
        _host?.StandardInput.Close();
        _host?.WaitForExit();
        _host?.Dispose();
        _folder.Dispose();
    }

    private static int ElementSize(string type) => type switch { "byte[]" => 1, "short[]" => 2, "int[]" => 4, _ => 0 };

    private static byte[] BytesOf(Array array)
    {
        var bytes = new byte[Buffer.ByteLength(array)];
        Buffer.BlockCopy(array, 0, bytes, 0, bytes.Length);
        return bytes;
    }

    /// <summary>As on nanoCLR, a method's index and its arguments' types come from the externs.</summary>
    private int Call(string name, params object?[] arguments)
    {
        _host ??= ExternalProgram.Start(_program ??= Build(), [], new Dictionary<string, string> { ["ASAN_OPTIONS"] = "detect_leaks=0:quarantine_size_mb=16", ["HEAP"] = _heap });
        int method = Array.FindIndex(Externs.All, method => method.Name == name);
        using var call = new MemoryStream();
        using var writer = new BinaryWriter(call);
        writer.Write(method);
        writer.Write(arguments.Length);
        foreach (var (argument, type) in arguments.Zip(Externs.All[method].ParameterTypes))
        {
            writer.Write(ElementSize(type));
            writer.Write(argument as int? ?? (argument as Array)?.Length ?? -1);
            writer.Write(argument is Array array ? BytesOf(array) : []);
        }

        Array[] arrays = [.. arguments.OfType<Array>()];
        byte[] answer = Ask(_host, call, (2 * sizeof(int)) + arrays.Sum(Buffer.ByteLength));
        int at = 2 * sizeof(int);
        foreach (Array array in arrays)
        {
            Buffer.BlockCopy(answer, at, array, 0, Buffer.ByteLength(array));
            at += Buffer.ByteLength(array);
        }

        int outcome = BitConverter.ToInt32(answer, 0);
        return outcome == 0 ? BitConverter.ToInt32(answer, sizeof(int)) : throw new ArgumentException($"The glue failed with HRESULT {outcome}.");
    }

    private byte[] Ask(Process host, MemoryStream call, int answerBytes)
    {
        try
        {
            call.WriteTo(host.StandardInput.BaseStream);
            host.StandardInput.BaseStream.Flush();
            var answer = new byte[answerBytes];
            host.StandardOutput.BaseStream.ReadExactly(answer);
            return answer;
        }
        catch (IOException error)
        {
            _host = null;
            throw new InvalidOperationException("The kernel crashed:\n" + host.StandardError.ReadToEnd(), error);
        }
    }

    private string Build()
    {
        Skip.If(OperatingSystem.IsWindows(), "The sanitizers need Linux or macOS.");
        string compiler = Needs.Tool("cc", "gcc", "clang");
        string cppCompiler = Needs.Tool("c++", "g++", "clang++");
        string native = Repository.PathOf("tests/EarRecognizer.Firmware.Tests/Kernel/native");
        string[] objects = [.. KernelSources.Files.Select(source => _folder.PathOf(Path.GetFileName(source) + ".o"))];
        foreach (var (source, output) in KernelSources.Files.Zip(objects))
        {
            KernelSources.Run(compiler, ["-std=c11", .. Sanitizers, .. KernelSources.StrictOptions, "-c", source, "-o", output]);
        }

        string program = _folder.PathOf("kernel_host");
        KernelSources.Run(cppCompiler,
            ["-std=c++17", "-fno-exceptions", "-DESP_PLATFORM", .. Sanitizers, .. KernelSources.StrictOptions, "-I", native, KernelSources.Glue, Path.Combine(native, "kernel_host.cpp"), .. objects, "-o", program]);
        return program;
    }
}
