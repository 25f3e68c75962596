using EarRecognizer.Core;
using EarRecognizer.Training.Recognition;
using static EarRecognizer.Native.Exchange;

namespace EarRecognizer.VirtualBoard.Kernel;

/// <summary>What ear_exchange does, done with the C# <see cref="Recognizer"/>. The tests hold the C to it.</summary>
internal sealed class CoreExchange(Recognizer recognizer)
{
    public int Run(byte[] pcm, int offset, int stride, int count, int[] exchange)
    {
        FollowOrders(exchange);
        (exchange[AtScoredFrames], exchange[AtSearchedStates], exchange[AtFrameIndex]) = (0, 0, -1);
        int decisions = 0;
        recognizer.Play(pcm, offset, count, stride, outcome =>
        {
            if (outcome == StepOutcome.Decided)
            {
                decisions = Math.Min(decisions + 1, (exchange.Length - AtDecisions) / DecisionWords);
                NoteDecision(exchange.AsSpan(AtDecisions + ((decisions - 1) * DecisionWords)));
            }
            else
            {
                NoteFrame(outcome, exchange);
            }
        });

        for (int hop = 0; (exchange[AtOrders] & OrderNoExtremes) == 0 && hop < count / Framing.Hop; hop++)
        {
            exchange[AtExtremes + hop] = Extremes(pcm, offset + (hop * Framing.Hop * stride), stride);
        }

        NoteState(exchange);
        return decisions;
    }

    private static int Extremes(byte[] pcm, int offset, int stride)
    {
        (short least, short most) = (short.MaxValue, short.MinValue);
        for (int i = 0; i < Framing.Hop; i++)
        {
            short sample = BitConverter.ToInt16(pcm, offset + (i * stride));
            (least, most) = (Math.Min(least, sample), Math.Max(most, sample));
        }

        return (ushort)least | (most << 16);
    }

    private void FollowOrders(int[] exchange)
    {
        int orders = exchange[AtOrders];
        exchange[AtOrders] &= OrderAttend | OrderOwnSound | OrderNoExtremes;
        recognizer.Decider.ThresholdQ15 = exchange[AtThresholdQ15];
        recognizer.Decider.WakeWindowHops = exchange[AtWakeWindowHops];
        recognizer.IsAttending = (orders & OrderAttend) != 0;
        recognizer.HearsOwnSound = (orders & OrderOwnSound) != 0;
        if ((orders & OrderMarkGap) != 0)
        {
            recognizer.MarkGap();
        }

        if ((orders & OrderDiscardWords) != 0)
        {
            recognizer.DiscardWords();
        }

        if ((orders & OrderEndWord) != 0)
        {
            recognizer.EndWord();
        }
    }

    private void NoteDecision(Span<int> to)
    {
        Decision decision = recognizer.Decision;
        to[AtStartHop] = (int)decision.StartHop;
        to[AtEndHop] = (int)decision.EndHop;
        to[AtFrames] = decision.Frames;
        to[AtWord] = decision.BestWord;
        to[AtCode] = decision.Code;
        to[AtIsAccepted] = decision.IsAccepted ? 1 : 0;
        to[AtIsWhole] = decision.IsWhole ? 1 : 0;
        to[AtConfidenceQ15] = decision.ConfidenceQ15;
        to[AtMarginQ8] = decision.MarginQ8;
        recognizer.CostsQ8.CopyTo(to[AtCostsQ8..]);
        to[AtAmount] = decision.Amount;
        to[AtMode] = decision.Mode;
        to[AtTakesBack] = decision.TakesBack ? 1 : 0;
        to[AtLabelCount] = decision.LabelCount;
        decision.Labels.AsSpan(0, decision.LabelCount).CopyTo(to[AtLabels..]);
    }

    private void NoteFrame(StepOutcome outcome, int[] exchange)
    {
        exchange[AtScoredFrames]++;
        exchange[AtSearchedStates] += recognizer.SearchedStates;
        if (outcome == StepOutcome.ScoredFrame && exchange[AtFrameIndex] != 0)
        {
            exchange[AtFrameIndex] = recognizer.ScoredFrames - 1;
            recognizer.FeaturesQ6.CopyTo(exchange, AtFrameFeaturesQ6);
            recognizer.CostsQ8.CopyTo(exchange, AtFrameCostsQ8);
        }
    }

    private void NoteState(int[] exchange)
    {
        Listener listener = recognizer.Listener;
        exchange[AtFlags] = (recognizer.HearsVoice ? FlagHearsVoice : 0) | (recognizer.Decider.IsAwakeAt(listener.Hops) ? FlagIsAwake : 0) | (listener.InWord ? FlagInSound : 0);
        exchange[AtLevelQ8] = listener.LevelQ8;
        exchange[AtFloorQ8] = listener.FloorQ8;
        exchange[AtConstantHops] = int.CreateSaturating(listener.ConstantHops);
    }
}
