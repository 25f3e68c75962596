using EarRecognizer.Core;
using EarRecognizer.VirtualBoard.Timing;

namespace EarRecognizer.VirtualBoard.Kernel;

/// <summary>A piece of the C kernel's work: its Xtensa instructions, and the bytes that it must fetch into the cache.</summary>
internal readonly record struct NativeWork(double Instructions, long FlashBytes = 0, long PsramBytes = 0)
{
    public long Nanoseconds => (long)(Instructions * Esp32Rates.NativeInstruction) + Esp32Rates.Flash(FlashBytes) + Esp32Rates.Psram(PsramBytes);

    /// <summary>The same work again, while all that it reads is in the cache.</summary>
    public NativeWork Cached => new(Instructions);

    public static NativeWork operator +(NativeWork left, NativeWork right) =>
        new(left.Instructions + right.Instructions, left.FlashBytes + right.FlashBytes, left.PsramBytes + right.PsramBytes);

    public static NativeWork operator *(int times, NativeWork work) => new(times * work.Instructions, times * work.FlashBytes, times * work.PsramBytes);
}

/// <summary>
/// What the C kernel's stages cost for one model, by its shape. A test holds the instructions at or a little over
/// those counted on Xtensa. Between two calls the interpreter empties the cache.
/// </summary>
internal sealed class KernelCosts
{
    /// <summary>What the glue asks of the ESP32's internal RAM, which is not cached and has no misses.</summary>
    public const int InternalRamBytes = 80 * 1024;

    private const int FastHeaderBytes = 12;

    /// <summary>The window, the twiddles, the mel filters, the logarithm and the DCT.</summary>
    private const int FrontEndTableBytes = 2880;

    /// <summary>One way of the cache. Reading more than this pushes out what was there.</summary>
    private const int EvictingBytes = 16 * 1024;

    /// <summary>So many rows after the last whole band of eight are multiplied one by one.</summary>
    private const int MostLoneRows = 3;

    private const int ArcBytes = 28;
    private const int NodeBytes = 12;
    private const int PlainStateInstructions = 40;

    /// <summary>With its share of the arc that it belongs to, whose path arrives at a node.</summary>
    private const int TrailedStateInstructions = 92;

    private readonly Model _model;
    private readonly NativeWork _frontEnd;
    private readonly NativeWork _pass;
    private readonly NativeWork _step;
    private int _fastBytesLeft;
    private int _nextInPass;

    /// <param name="fastBytes">Internal RAM for the weight tables.</param>
    public KernelCosts(Model model, int fastBytes)
    {
        _model = model;
        _fastBytesLeft = fastBytes - FastHeaderBytes;
        _frontEnd = new(model.IsLight ? 9800 : 16800, FlashBytes: 3072 + FrontEndTableBytes, PsramBytes: Framing.HopsPerFrame * Framing.Hop * sizeof(short));

        // In this order the tables get their places in fast memory: the matrices, the filters, and the sorted codewords.
        _pass = model.Layers.Aggregate(new NativeWork(0, model.Layers.Length == 0 ? 0 : 2304), (sum, layer) => sum + Of(layer));
        WordGraph graph = model.Graph;
        int plainStates = graph.TrailLength == 0 ? graph.StatesOf(model.Hmms) : 0;
        _step = (model.Version == 1 ? Tables(model) : Rows(model)) + new NativeWork(
            300 + (PlainStateInstructions * plainStates) + (40 * graph.Arcs.Length) + (25 * graph.SkipsQ8.Length) + (130 * (graph.TrailLength == 0 ? model.HmmCount : 0)),
            FlashBytes: 2560,
            PsramBytes: (8 * plainStates) + (6 * States) + (ArcBytes * graph.Arcs.Length) + (2 * graph.SkipsQ8.Length * (NodeBytes + TrailBytes)));
        foreach (LayerLayout layer in model.Layers.Where(layer => layer.IsSeparable))
        {
            int filterBytes = layer.Taps * RoundUp(layer.Inputs, 4) * sizeof(short);
            _pass += new NativeWork(0, PsramBytes: TakesFastMemory(filterBytes) ? 0 : filterBytes);
        }

        _step += model.Version == 1 ? default : NearestCodewords(model.StreamCount, model.Codebooks[0].Matrix.Columns);
    }

    /// <summary>One hop through ear_listen.</summary>
    public static NativeWork Listening { get; } = new(2400, FlashBytes: 768, PsramBytes: 3 * Framing.Hop * sizeof(short));

    /// <summary>More for a call that ends an utterance.</summary>
    public static NativeWork Deciding { get; } = new(4000, FlashBytes: 2560, PsramBytes: 512);

    private int States => _model.Hmms.StayCostsQ8.Length;

    private int TrailBytes => _model.Graph.TrailLength == 0 ? 0 : 16 + (2 * RoundUp(_model.Graph.TrailLength, 2));

    /// <summary>The checksum, and the rearranged copy of the weights.</summary>
    public static NativeWork Loading(int modelBytes) => new(120L * modelBytes, FlashBytes: 6 * 1024, PsramBytes: 4L * modelBytes);

    /// <summary>All of ear_exchange but the scoring: the orders, the ring, the endpointer, the decider and the report.</summary>
    public static NativeWork Exchanging(int hops, bool findsExtremes) =>
        new NativeWork(1200, FlashBytes: 5 * 1024, PsramBytes: 2 * 1024) + (hops * new NativeWork(findsExtremes ? 3400 : 2600, PsramBytes: 1024));

    /// <summary>One frame through ear_score.</summary>
    /// <param name="report">What that gave. Where it has only the costs, all of the graph is taken to have been searched.</param>
    public NativeWork Frame(int index, int[]? report = null) => Scoring(frames: 1, firstInPass: index % _model.Timing.FramesPerPass)
        + Searching(report?.Length > _model.HmmCount ? report[_model.HmmCount + Report.AtStates] : TrailBytes == 0 ? 0 : _model.Graph.StatesOf(_model.Hmms));

    /// <summary>The frames of the next ear_exchange. Where only sounds are scored, a run may begin at any frame, so the first is taken to run the layers.</summary>
    public NativeWork NextFrames(int frames)
    {
        int firstInPass = _nextInPass;
        _nextInPass = _model.ScoresEveryFrame ? (firstInPass + frames) % _model.Timing.FramesPerPass : 0;
        return Scoring(frames, firstInPass);
    }

    /// <summary>More for the states with trails that those frames have moved on. Each is read and written back, and none is taken to stay in the cache.</summary>
    public NativeWork Searching(int states) => new(TrailedStateInstructions * states, PsramBytes: 2L * states * (sizeof(int) + Math.Min(TrailBytes, 2 * Esp32Rates.CacheLineBytes)));

    private static int RoundUp(int count, int block) => (count + block - 1) / block * block;

    /// <summary>The frames of one call. The front end and the step stay in the cache until a large pass pushes them out.</summary>
    private NativeWork Scoring(int frames, int firstInPass)
    {
        bool evicts = _pass.PsramBytes + _step.PsramBytes > EvictingBytes;
        (NativeWork work, NativeWork frontEnd, NativeWork step) = (default, _frontEnd, _step);
        for (int frame = 0; frame < frames; frame++)
        {
            int inPass = (firstInPass + frame) % _model.Timing.FramesPerPass;
            (work, frontEnd) = (work + frontEnd, _frontEnd.Cached);
            if (inPass == 0)
            {
                work += _pass;
                (frontEnd, step) = evicts ? (_frontEnd, _step) : (frontEnd, step);
            }

            if (inPass < _model.Timing.CodedFrames)
            {
                (work, step) = (work + step, _step.Cached);
            }
        }

        return work;
    }

    private NativeWork Of(LayerLayout layer)
    {
        int taps = layer.Taps * RoundUp(layer.Inputs, 4);

        // The taps are read, and the outputs written.
        int values = taps + layer.Outputs;
        return Product(layer.Matrix.Rows, layer.Matrix.Columns) + new NativeWork(
            200 + (taps * (!layer.IsSeparable ? 4.5 : layer.Taps == 5 ? 4.5 : 10)) + (layer.IsSeparable ? 8 * layer.Inputs : 0) + (14 * layer.Outputs),
            PsramBytes: 96 + (values * sizeof(short)) + layer.Outputs);
    }

    private NativeWork Product(int rows, int columns)
    {
        int bandedRows = RoundUp(rows - MostLoneRows, 8), loneRows = Math.Max(0, rows - bandedRows);
        (rows, columns) = (RoundUp(rows, 8), RoundUp(columns, 4));
        double instructions = 140 + (bandedRows * (7 + ((columns % 16 == 0 ? 3.2 : 3.3) * columns))) + (loneRows * (30 + (5 * columns)));

        // A table is read in bands of eight rows, each from fast memory if all of it is there.
        int rowBytes = sizeof(int) + columns, fastRows = Math.Clamp(_fastBytesLeft / (8 * rowBytes) * 8, 0, rows);
        _fastBytesLeft -= rows * rowBytes;
        return new NativeWork(instructions, PsramBytes: (rows - fastRows) * rowBytes);
    }

    /// <summary>A table other than a matrix is read from there only if all of it fits.</summary>
    private bool TakesFastMemory(int bytes) => (_fastBytesLeft -= bytes) >= 0;

    /// <summary>Of codewords with two values, a search on speech tries about one in eight, and is charged for one in four.</summary>
    private NativeWork NearestCodewords(int streams, int size)
    {
        int tried = size <= 2 ? Framing.CodeCount / 4 : Framing.CodeCount;
        int searchedBytes = TakesFastMemory(streams * Framing.CodeCount * (size + 1)) ? 0 : (3 * Esp32Rates.CacheLineBytes) + (tried * (size + 1));

        // The codeword that wins is read from the model.
        return streams * new NativeWork(70 + (tried * (size == 2 ? 14 : 12 + (10 * size))), PsramBytes: searchedBytes + Esp32Rates.CacheLineBytes);
    }

    private NativeWork Tables(Model model) => model.Codebooks.Aggregate(
        new NativeWork(0, FlashBytes: 2048),
        (sum, codebook) => sum + Product(Framing.CodeCount, codebook.Matrix.Columns) + new NativeWork(500 + (5 * States), PsramBytes: States + 64));

    private NativeWork Rows(Model model)
    {
        HmmLayout hmms = model.Hmms;
        int columns = hmms.StateRows!.Matrix.Columns;
        IEnumerable<int> rowCounts = hmms.BackgroundLayouts.Where(background => background.IsUsed).Select(background => background.Rows.Matrix.Rows);
        return rowCounts.Append(hmms.RowCount + 1).Aggregate(
            new NativeWork(500 + (20 * columns), FlashBytes: 1664),
            (sum, rows) => sum + Product(rows, columns) + new NativeWork(16 * rows, PsramBytes: rows));
    }
}
