using System.Runtime.InteropServices;
using EarRecognizer.Common;

namespace EarRecognizer.VirtualBoard.Kernel;

/// <summary>The real C kernel, built as a shared library for this PC. It stays loaded until the process ends.</summary>
internal sealed class LibraryImageKernel : IImageKernel
{
    private const string Remedy = "Build firmware/EarRecognizer.Native/kernel as a shared library for this PC, as docs/kernel.md shows.";

    private readonly VersionFunction _version;
    private readonly WorkspaceWordsFunction _workspaceWords;
    private readonly LoadFunction _load;
    private readonly ListenFunction _listen;
    private readonly ScoreFunction _score;
    private readonly WorkspaceWordsFunction _recognizerWords;
    private readonly StartFunction _start;
    private readonly ExchangeFunction _exchange;

    public LibraryImageKernel(string path)
    {
        if (!File.Exists(path))
        {
            throw new UserException($"There is no kernel library '{path}'. {Remedy}");
        }

        if (!NativeLibrary.TryLoad(Path.GetFullPath(path), out nint library))
        {
            throw new UserException($"{path} is not a library that this PC can load. {Remedy}");
        }

        _version = Function<VersionFunction>("ear_version");
        _workspaceWords = Function<WorkspaceWordsFunction>("ear_workspace_words");
        _load = Function<LoadFunction>("ear_load");
        _listen = Function<ListenFunction>("ear_listen");
        _score = Function<ScoreFunction>("ear_score");
        _recognizerWords = Function<WorkspaceWordsFunction>("ear_recognizer_words");
        _start = Function<StartFunction>("ear_start");
        _exchange = Function<ExchangeFunction>("ear_exchange");

        T Function<T>(string name) => NativeLibrary.TryGetExport(library, name, out nint address)
            ? Marshal.GetDelegateForFunctionPointer<T>(address)
            : throw new UserException($"{path} is not this release's kernel: it has no function {name}. {Remedy}");
    }

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    private delegate int VersionFunction();

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    private delegate int WorkspaceWordsFunction(byte[] model, nint modelBytes);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    private delegate int LoadFunction(byte[] model, nint modelBytes, [In, Out] int[] workspace, nint workspaceWords);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    private delegate int ListenFunction(
        byte[] pcm, nint pcmBytes, int offset, int stride, [In, Out] short[] ring, nint ringSamples, int position, [In, Out] int[] activity, nint activityCount);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    private delegate int ScoreFunction(
        byte[] model, nint modelBytes, [In, Out] int[] workspace, nint workspaceWords, short[] ring, nint ringSamples, int position, int frameIndex,
        [In, Out] short[] featuresQ6, nint featureCount, [In, Out] byte[] codes, nint codeCount, [In, Out] int[] costsQ8, nint costCount);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    private delegate int StartFunction(in NativeRecognizer ear);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    private delegate int ExchangeFunction(in NativeRecognizer ear, byte[] pcm, nint pcmBytes, int offset, int stride, int count, [In, Out] int[] exchange, nint exchangeWords);

    public int Version() => _version();

    public int WorkspaceWords(byte[] model) => _workspaceWords(model, model.Length);

    public int Load(byte[] model, int[] workspace) => _load(model, model.Length, workspace, workspace.Length);

    public int Listen(byte[] pcm, int offset, int stride, short[] ring, int position, int[] activity) =>
        _listen(pcm, pcm.Length, offset, stride, ring, ring.Length, position, activity, activity.Length);

    public int Score(byte[] model, int[] workspace, short[] ring, int position, int frameIndex, short[] featuresQ6, byte[] codes, int[] costsQ8) =>
        _score(model, model.Length, workspace, workspace.Length, ring, ring.Length, position, frameIndex, featuresQ6, featuresQ6.Length, codes, codes.Length, costsQ8, costsQ8.Length);

    public int RecognizerWords(byte[] model) => _recognizerWords(model, model.Length);

    public int Start(byte[] model, int[] workspace) => WithRecognizer(model, workspace, ear => _start(ear));

    public int Exchange(byte[] model, int[] workspace, byte[] pcm, int offset, int stride, int count, int[] exchange) =>
        WithRecognizer(model, workspace, ear => _exchange(ear, pcm, pcm.Length, offset, stride, count, exchange, exchange.Length));

    private static int WithRecognizer(byte[] model, int[] workspace, Func<NativeRecognizer, int> call)
    {
        GCHandle pinnedModel = GCHandle.Alloc(model, GCHandleType.Pinned), pinnedWorkspace = GCHandle.Alloc(workspace, GCHandleType.Pinned);
        try
        {
            return call(new NativeRecognizer(pinnedModel.AddrOfPinnedObject(), model.Length, pinnedWorkspace.AddrOfPinnedObject(), workspace.Length));
        }
        finally
        {
            pinnedModel.Free();
            pinnedWorkspace.Free();
        }
    }

    /// <summary>ear_recognizer.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct NativeRecognizer(
        nint Model, nint ModelBytes, nint Workspace, nint WorkspaceWords, nint OnDecision = 0, nint OnFrame = 0, nint Context = 0, nint Fast = 0, nint FastWords = 0);
}
