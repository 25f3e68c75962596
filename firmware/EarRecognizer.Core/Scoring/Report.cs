namespace EarRecognizer.Core
{
    /// <summary>
    /// Places in the array through which the search and the decider talk. It begins with the costs, and these count from their end.
    /// They describe the path of the cheapest word. A model whose file has no graph needs none of them.
    /// </summary>
    internal static class Report
    {
        /// <summary>From the decider.</summary>
        public const int AtMode = 0;

        /// <summary>How much longer than the model's pause the utterance has been waited for.</summary>
        public const int AtWaitedHops = 1;

        /// <summary>1 if a hesitation or the wake word is likelier than "anything else".</summary>
        public const int AtHesitates = 2;

        /// <summary>How many states with trails this step has moved on, which tells how long it took.</summary>
        public const int AtStates = 3;

        public const int AtLeadQ8 = 4;
        public const int AtAmount = 5;
        public const int AtLabelCount = 6;
        public const int AtLabels = 7;

        public static int LengthFor(Model model) => model.HmmCount + (model.Version < Model.GraphVersion ? 0 : AtLabels + model.Graph.TrailLength);

        /// <summary>The cheapest word. A wake word that has been heard gives way to the command after it, if that is any.</summary>
        public static int BestWord(int[] costsQ8, Model model)
        {
            int command = Cheapest(costsQ8, model.WordCount, except: model.WakeWord);
            return costsQ8[command] < 0 ? command : Cheapest(costsQ8, model.WordCount, except: Model.NoWord);
        }

        /// <summary>The first of the cheapest.</summary>
        public static int Cheapest(int[] costsQ8, int count, int except)
        {
            int best = except == 0 ? 1 : 0;
            for (int index = best + 1; index < count; index++)
            {
                best = index != except && costsQ8[index] < costsQ8[best] ? index : best;
            }

            return best;
        }
    }
}
