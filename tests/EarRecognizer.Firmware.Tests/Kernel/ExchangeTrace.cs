using EarRecognizer.Core;
using EarRecognizer.VirtualBoard.Kernel;
using static EarRecognizer.Native.Exchange;

namespace EarRecognizer.Firmware.Tests.Kernel;

/// <summary>Everything that an image's recognizer reports of a sound, which comes in seeded pieces with seeded orders.</summary>
/// <param name="Calls">The whole array after each.</param>
/// <param name="Decisions">Each one's part of it.</param>
internal sealed record ExchangeTrace(List<int[]> Calls, List<int[]> Decisions)
{
    /// <param name="meddles">Give orders and change the settings now and then.</param>
    public static ExchangeTrace Of(IImageKernel kernel, Model model, short[] sound, int seed, bool meddles = true, int mostSamples = MostHops * Framing.Hop, int room = 3)
    {
        var random = new Random(seed);
        var workspace = new int[kernel.RecognizerWords(model.Bytes)];
        Array.Fill(workspace, -0x5A5A5A5B);
        Assert.Equal(0, kernel.Start(model.Bytes, workspace));
        var exchange = new int[AtDecisions + (room * DecisionWords)];
        (exchange[AtOrders], exchange[AtThresholdQ15], exchange[AtWakeWindowHops]) = (OrderAttend, model.ThresholdQ15, 100);
        var trace = new ExchangeTrace([], []);
        for (int at = 0, count; at < sound.Length; at += count)
        {
            count = Math.Min(sound.Length - at, random.Next(mostSamples + 1));
            if (meddles)
            {
                Meddle(exchange, random);
            }

            int stride = 2 * random.Next(1, 4);
            int decisions = kernel.Exchange(model.Bytes, workspace, KernelTrace.Interleave(sound.AsSpan(at, count), stride), count == 0 ? 0 : stride - 2, stride, count, exchange);
            trace.Calls.Add([decisions, .. exchange]);
            trace.Decisions.AddRange(exchange[AtDecisions..].Chunk(DecisionWords).Take(decisions));
        }

        return trace;
    }

    public void AssertEquals(ExchangeTrace other)
    {
        foreach (var (call, (expected, actual)) in Calls.Zip(other.Calls).Index())
        {
            int same = expected.AsSpan().CommonPrefixLength(actual);
            if (same < expected.Length)
            {
                Assert.Fail($"Call {call} gave {actual[same]} and not {expected[same]} at {same - 1}.");
            }
        }
    }

    private static void Meddle(int[] exchange, Random random)
    {
        switch (random.Next(60))
        {
            case 0:
                exchange[AtOrders] &= ~OrderAttend;
                break;
            case 1:
                exchange[AtOrders] |= OrderOwnSound;
                break;
            case 2:
                exchange[AtOrders] |= OrderMarkGap;
                break;
            case 3 or 4:
                exchange[AtOrders] |= OrderEndWord;
                break;
            case 5:
                exchange[AtOrders] |= OrderDiscardWords;
                break;
            case 6:
                exchange[AtThresholdQ15] = random.Next(3) * random.Next((Decider.CertainQ15 / 2) + 1);
                break;
            case 7:
                exchange[AtWakeWindowHops] = random.Next(3) * random.Next(100);
                break;
            case 8:
                exchange[AtOrders] |= OrderNoExtremes;
                break;
            case < 14:
                exchange[AtOrders] = OrderAttend;
                break;
        }
    }
}
