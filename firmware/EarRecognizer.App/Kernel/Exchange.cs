using EarRecognizer.Core;

namespace EarRecognizer.Native
{
    /// <summary>The layout of the array through which the firmware and the C recognizer talk. kernel/ear_exchange.h explains it.</summary>
    internal static class Exchange
    {
        public const int OrderAttend = 1;
        public const int OrderOwnSound = 2;
        public const int OrderMarkGap = 4;
        public const int OrderEndWord = 8;
        public const int OrderDiscardWords = 16;
        public const int OrderNoExtremes = 32;

        public const int FlagHearsVoice = 1;
        public const int FlagIsAwake = 2;
        public const int FlagInSound = 4;

        public const int MostHops = 16;
        public const int MostCosts = Model.MaxWords + Model.MaxOtherModels;

        // Places in the array.
        public const int AtOrders = 0;
        public const int AtThresholdQ15 = 1;
        public const int AtWakeWindowHops = 2;
        public const int AtFlags = 3;
        public const int AtLevelQ8 = 4;
        public const int AtFloorQ8 = 5;
        public const int AtConstantHops = 6;
        public const int AtScoredFrames = 7;
        public const int AtFrameIndex = 8;
        public const int AtFrameFeaturesQ6 = 9;
        public const int AtFrameCostsQ8 = AtFrameFeaturesQ6 + Framing.FeatureCount;
        public const int AtExtremes = AtFrameCostsQ8 + MostCosts;
        public const int AtSearchedStates = AtExtremes + MostHops;
        public const int AtDecisions = AtSearchedStates + 1;

        // Places in each decision.
        public const int AtStartHop = 0;
        public const int AtEndHop = 1;
        public const int AtFrames = 2;
        public const int AtWord = 3;
        public const int AtCode = 4;
        public const int AtIsAccepted = 5;
        public const int AtIsWhole = 6;
        public const int AtConfidenceQ15 = 7;
        public const int AtMarginQ8 = 8;
        public const int AtCostsQ8 = 9;
        public const int AtAmount = AtCostsQ8 + MostCosts;
        public const int AtMode = AtAmount + 1;
        public const int AtTakesBack = AtAmount + 2;
        public const int AtLabelCount = AtAmount + 3;
        public const int AtLabels = AtAmount + 4;
        public const int DecisionWords = AtLabels + Model.MaxLabels;
    }
}
