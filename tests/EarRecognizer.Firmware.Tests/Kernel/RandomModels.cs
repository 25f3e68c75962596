using EarRecognizer.Core;
using EarRecognizer.Training.Grammars;
using EarRecognizer.Training.ModelFile;

namespace EarRecognizer.Firmware.Tests.Kernel;

/// <summary>
/// Valid models of every shape. Wild ones span the format's limits, so that values clip. In faint
/// ones the values are so small that an error in the last bit changes a code.
/// </summary>
internal sealed class RandomModels(int seed)
{
    private readonly Random _random = new(seed);
    private readonly bool _isWild = seed % 4 == 0;
    private readonly bool _isFaint = seed % 4 == 2;

    public enum Kind
    {
        FirstVersion,
        Light,
        Full,

        /// <summary>Version 3, mostly with a grammar, and now and then light.</summary>
        Graph,
    }

    public static TheoryData<Kind> Kinds => [.. Enum.GetValues<Kind>()];

    /// <summary>The widest sum that the format allows, with every weight, bias and cost at one end of its range.</summary>
    public static Model AtTheLimits(sbyte weight, int bias, short meanQ6)
    {
        const int Channels = LayerLayout.MaxChannels;
        const int Words = Model.MinWords;
        const int States = Words * Framing.StateCount;
        IntegerLayer Layer(int inputs, int taps, int outputs, byte shift, bool separable = false) => new(
            taps, 1, false, separable, separable ? Same(weight, inputs * taps) : null, Same(shift, outputs), Matrix(outputs, separable ? inputs : inputs * taps));
        IntegerMatrix Matrix(int rows, int columns) => new(Same(weight, rows * columns), Same(bias, rows));
        IntegerLayer[] layers =
        [
            Layer(Framing.FeatureCount, LayerLayout.MaxTaps, Channels, 0),
            Layer(Channels, LayerLayout.MaxTaps, Channels, 0, separable: true),
            Layer(Channels, MatrixLayout.MaxColumns / Channels, 9, 17),
        ];
        IntegerCodebook codebook = new(0, new RandomModels(1).Matrix(Framing.CodeCount, 9));
        var quantizer = new QuantizerParts(0, 0, Same(meanQ6, Framing.FeatureCount), Same(short.MaxValue, Framing.FeatureCount), layers, [codebook]);
        byte[] outputCosts = [.. Enumerable.Range(0, Framing.CodeCount * States).Select(i => (byte)(byte.MaxValue - (i / States)))];
        var hmms = new TableHmms(0, Same(short.MaxValue, States), Same(short.MaxValue, States), outputCosts);
        return new ModelBuilder("limits", "test", new RandomModels(1).Vocabulary(Words, mayWake: false), quantizer, hmms, new DecisionParts()).Build();
    }

    public Model Next(Kind kind = Kind.FirstVersion, int mostChannels = LayerLayout.MaxChannels)
    {
        while (true)
        {
            int words = _random.Next(4) == 0 ? _random.Next(Model.MinWords, Model.MaxWords + 1) : _random.Next(Model.MinWords, 5);
            bool isFirstVersion = kind == Kind.FirstVersion;
            QuantizerParts quantizer = isFirstVersion ? FirstQuantizer(mostChannels) : SecondQuantizer(kind == Kind.Light || (kind == Kind.Graph && seed % 7 == 6), mostChannels);
            HmmParts hmms = isFirstVersion ? Tables(words, quantizer.Codebooks.Count) : Rows(words, quantizer.Codebooks.Sum(codebook => codebook.Matrix.Columns));
            int mostSlopeQ16 = _isWild ? Model.MaxSlopeQ16 : 1 << 15;
            var decision = new DecisionParts(
                _random.Next(Decider.CertainQ15), _random.Next(Decider.CertainQ15), _random.Next(-500, 1500), _random.Next(mostSlopeQ16), _random.Next(mostSlopeQ16));
            var builder = new ModelBuilder("random", "test", Vocabulary(words, mayWake: !isFirstVersion), quantizer, hmms, decision);
            builder = kind == Kind.Graph ? WithGraph(builder) : builder;
            byte[] bytes = (builder with { StockModel = kind == Kind.Full && _random.Next(4) == 0 ? Next(Kind.Light, mostChannels: 4) : null }).ToBytes();
            if (bytes.Length <= Model.MaxBytes)
            {
                return Model.Parse(bytes);
            }
        }
    }

    private static T[] Same<T>(T value, int count) => [.. Enumerable.Repeat(value, count)];

    private static int OutputsOf(List<IntegerLayer> layers) => layers.Count == 0 ? Framing.FeatureCount : layers[^1].Shifts.Length;

    /// <summary>It may have a wake word, and no, one or several stop words.</summary>
    private Vocabulary Vocabulary(int words, bool mayWake)
    {
        const byte StopCode = 5;
        int wakeWord = mayWake ? _random.Next(2 * words) : Model.NoWord;
        return new Vocabulary(
            [.. Enumerable.Range(0, words).Select(word => word == wakeWord
                ? new CommandWord("wake", RobotCodes.None, IsMotion: false)
                : new CommandWord($"w{word}", (byte)(_random.Next(words + 1) == 0 ? StopCode : 20 + word), IsMotion: word % 2 == 0))],
            StopCode);
    }

    /// <summary>The builder's HMMs and their rows are dealt out to the words of a seeded grammar.</summary>
    private ModelBuilder WithGraph(ModelBuilder builder)
    {
        var given = (RowHmms)builder.Hmms;
        IReadOnlyList<WordHmm> hmms = given.Words;
        builder = builder with { Hmms = given with { SkipCost = Math.Min(given.SkipCost, short.MaxValue / Row.CostQ8PerNat) } };
        Row[] rows = [.. hmms.SelectMany(hmm => hmm.States)];
        WordHmm Hmm(int states) => new(_random.GetItems(rows, states), Values(states, 0, 9, cost => cost / 8f), Values(states, 0, 9, cost => cost / 8f), hmms[_random.Next(hmms.Count)].Background);
        var phrasing = new Phrasing { Hesitation = _random.Next(2) == 0 ? Hmm(2) : null };
        if (seed % 5 == 4)
        {
            return builder with { Phrasing = phrasing };
        }

        string[] phrases = ["a [b] [<2-7>] {code=20}", "c (d {x=1} | e {x=2})+ {code=21}", "b <0-120> e {code=22} {still}", "d d c {code=5}", "e {code=23} {y=z}"];
        string some = string.Concat(phrases.Where((phrase, index) => _random.Next(phrase.Contains("120", StringComparison.Ordinal) ? 6 : 2) == 0).Select(phrase => $" | {phrase}"));
        var grammar = new Grammar($"public <one> = f {{code=24}} | g {{mode=two}}{some}; public <two> = a {{code=25}} | f {{mode=one}};", wakeWord: _random.Next(2) == 0 ? "wake" : null);
        IEnumerable<Entry> lexicon = grammar.Phrasebook.Words.Concat(["stop", "wake"])
            .Select(word => new Entry(word, Hmm(_random.Next(1, 4)), Slack: _random.Next(20), FirstCost: _random.Next(-2, 3), LaterCost: _random.Next(-2, 4)));
        return builder with
        {
            Vocabulary = grammar.Vocabulary,
            Phrasing = phrasing with
            {
                Grammar = builder.Quantizer.Pace!.HopsPerFrame == 1 ? grammar.Phrasebook : grammar.Phrasebook.SingleWords(_ => true),
                Lexicon = [.. lexicon],
                Silence = given.Backgrounds.Count < Trunk.PhoneBackground ? null : rows[0],
                RivalMargin = _random.Next(2),
            },
        };
    }

    private TableHmms Tables(int words, int streams)
    {
        int others = _random.Next(Model.MaxOtherModels + 1), states = (words + others) * Framing.StateCount;
        int mostCost = _isWild ? short.MaxValue : 1000;
        return new TableHmms(
            others, Shorts(states, 0, mostCost), Shorts(states, 0, mostCost), Values(streams * Framing.CodeCount * states, 0, _isWild ? byte.MaxValue : 40, value => (byte)value));
    }

    /// <summary>Scores of a few nats either way, so that utterances open and close and some words win.</summary>
    private RowHmms Rows(int words, int columns)
    {
        float Spread(double size) => (float)(size * (_isWild ? Math.Pow(4, _random.Next(5)) : 1) * ((2 * _random.NextDouble()) - 1));
        Row NewRow(double size, double bias) => new([.. Enumerable.Range(0, columns).Select(_ => Spread(size / Math.Sqrt(columns)))], Spread(0.5) + (float)bias);
        float[] Transitions(int states) => [.. Enumerable.Range(0, states).Select(_ => 0.7f + Spread(1))];
        Background[] backgrounds = [.. Enumerable.Range(0, _random.Next(HmmLayout.MaxBackgrounds + 1))
            .Select(_ => new Background(
                [.. Enumerable.Range(0, Mostly(1, 3, BackgroundLayout.MaxRows)).Select(_ => NewRow(0.3, -1))],
                _random.Next(2) * _random.Next(BackgroundLayout.MaxEnergyWeightQ16 + 1) / Background.EnergyWeightQ16))];
        WordHmm[] hmms = [.. Enumerable.Range(0, words).Select(_ => Mostly(1, 8, HmmLayout.MaxStatesPerWord)).Select(states => new WordHmm(
            [.. Enumerable.Range(0, states).Select(_ => NewRow(0.6, -0.7))], Transitions(states), Transitions(states), _random.Next(backgrounds.Length + 1)))];
        return new RowHmms(hmms, NewRow(1, 0), backgrounds, SkipCost: 0.1f + Math.Abs(Spread(2)), SpeechEvidence: 0.1f + Math.Abs(Spread(4)));
    }

    private QuantizerParts FirstQuantizer(int mostChannels)
    {
        List<IntegerLayer> layers = Layers(Model.MaxLayers, Model.MaxHistoryValues, mostChannels);
        int inputs = OutputsOf(layers);
        IntegerCodebook[] codebooks = [.. Enumerable.Range(0, Mostly(1, 3, Model.MaxFirstVersionStreams)).Select(_ => _random.Next(inputs)).Select(
            first => new IntegerCodebook(first, Matrix(Framing.CodeCount, _random.Next(1, inputs - first + 1))))];
        return Quantizer(_random.Next(Core.Timing.MaxLeadHops + 1), _random.Next(Endpointer.PauseHops + 1), layers, codebooks, pace: null);
    }

    private QuantizerParts SecondQuantizer(bool isLight, int mostChannels)
    {
        int framesPerPass = _random.Next(1, 3), size = _random.Next(1, Model.MaxStreamSize + 1), streams = Mostly(1, 3, Model.MaxStreams);
        var pace = new Pace(isLight ? 2 : 1, framesPerPass, _random.Next(1, framesPerPass + 1), Mostly(0, 10, Core.Timing.MaxTailHops), Mostly(1, 4, Core.Timing.MaxTailHops));
        List<IntegerLayer> layers = [];
        if (framesPerPass == 1 && _random.Next(4) == 0)
        {
            (size, streams) = (2, Framing.FeatureCount / 2);
        }
        else
        {
            layers = Layers(Model.MaxLayers - 1, Model.MaxHistoryValues - LayerLayout.MaxChannels, mostChannels);
            layers.Add(Layer(OutputsOf(layers), streams * size * pace.CodedFrames, taps: 1, dilation: 1, separable: false, addsInput: false));
        }

        IntegerCodebook[] codebooks = [.. Enumerable.Range(0, streams).Select(stream => new IntegerCodebook(stream * size, Matrix(Framing.CodeCount, size)))];
        return Quantizer(2 * _random.Next((Core.Timing.MaxLeadHops / 2) + 1), _random.Next(Core.Timing.MaxTailHops + 1), layers, codebooks, pace);
    }

    private QuantizerParts Quantizer(int leadHops, int tailHops, List<IntegerLayer> layers, IntegerCodebook[] codebooks, Pace? pace)
    {
        int mostMean = _isWild ? Model.MaxValue : 200, mostGain = _isWild ? short.MaxValue : _isFaint && pace is null ? 8 : 1500;
        return new QuantizerParts(leadHops, tailHops, Shorts(Framing.FeatureCount, -mostMean, mostMean), Shorts(Framing.FeatureCount, 0, mostGain), layers, codebooks, pace);
    }

    private IntegerLayer Layer(int inputs, int outputs, int taps, int dilation, bool separable, bool addsInput)
    {
        // A shift that keeps the outputs about as large as the inputs.
        int columns = separable ? inputs : inputs * taps, evenShift = 6 + (int.Log2(columns) / 2);
        byte[] shifts = Values(outputs, _isWild ? 0 : evenShift, _isWild ? LayerLayout.MaxShift : evenShift + 1, value => (byte)value);
        return new IntegerLayer(taps, dilation, _random.Next(2) == 0, addsInput, separable ? Weights(inputs * taps) : null, shifts, Matrix(outputs, columns));
    }

    private List<IntegerLayer> Layers(int most, int historyLeft, int mostChannels)
    {
        var layers = new List<IntegerLayer>();
        for (int attempts = _random.Next(most + 1); attempts > 0; attempts--)
        {
            int inputs = OutputsOf(layers);
            int taps = Mostly(1, 5, LayerLayout.MaxTaps);
            int dilation = Mostly(1, 3, LayerLayout.MaxDilation);
            bool separable = _random.Next(2) == 0;
            bool addsInput = _random.Next(3) == 0;
            int outputs = addsInput ? inputs : Mostly(1, Math.Min(40, mostChannels), mostChannels);
            int history = (((taps - 1) * dilation) + 1) * inputs;
            if ((separable || inputs * taps <= MatrixLayout.MaxColumns) && history <= historyLeft)
            {
                layers.Add(Layer(inputs, outputs, taps, dilation, separable, addsInput));
                historyLeft -= history;
            }
        }

        return layers;
    }

    private IntegerMatrix Matrix(int rows, int columns)
    {
        int mostBias = _isWild ? MatrixLayout.MaxBias : _isFaint ? 20 : 2000;
        return new IntegerMatrix(Weights(rows * columns), Values(rows, -mostBias, mostBias, value => value));
    }

    private int Mostly(int least, int usualMost, int most) => _random.Next(least, (_random.Next(4) == 0 ? most : usualMost) + 1);

    private sbyte[] Weights(int count) => Values(count, sbyte.MinValue, sbyte.MaxValue, value => (sbyte)value);

    private short[] Shorts(int count, int least, int most) => Values(count, least, most, value => (short)value);

    /// <summary>The ends of the range come often, which also makes ties.</summary>
    private T[] Values<T>(int count, int least, int most, Func<int, T> convert) =>
        [.. Enumerable.Range(0, count).Select(_ => convert(_random.Next(_isWild ? 3 : 30) switch { 0 => least, 1 => most, _ => _random.Next(least, most + 1) }))];
}
