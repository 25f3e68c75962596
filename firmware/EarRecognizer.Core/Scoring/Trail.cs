using System;

namespace EarRecognizer.Core
{
    /// <summary>What a path has passed since its phrase began, and how sure that is.</summary>
    internal sealed class Trail
    {
        /// <summary>The low bits of a value are its amount, and the next says that it has one. The rest tell tags apart.</summary>
        public const int AmountMask = 1023;

        public const int HasAmount = 1024;

        public const int SureQ8 = Search.UnreachedQ8;

        /// <summary>The lead of a path that must not be obeyed.</summary>
        private const int RefusedQ8 = -(1 << 17);

        private const int ValueMask = (1 << 23) - 1;

        internal readonly int[] Labels;
        internal int Count;
        internal int Value;

        /// <summary>The least by which any of its words has beaten "anything else", or the path one with another value.</summary>
        internal int LeadQ8;

        /// <summary>The path's cost as it entered the word that it is in.</summary>
        internal int EnteredQ8;

        public Trail(int length) => Labels = new int[length];

        public int Amount => (Value & HasAmount) == 0 ? Decision.NoAmount : Value & AmountMask;

        public void Clear()
        {
            Count = Value = 0;
            LeadQ8 = SureQ8;
        }

        public void CopyFrom(Trail other)
        {
            Count = other.Count;
            Value = other.Value;
            LeadQ8 = other.LeadQ8;
            EnteredQ8 = other.EnteredQ8;
            Array.Copy(other.Labels, Labels, Count);
        }

        public int ValueAfter(Arc arc) => arc.Restarts ? 0 : ((Value * arc.Times) + arc.Plus) & ValueMask;

        public void Doubt(int leadQ8) => LeadQ8 = leadQ8 < LeadQ8 ? leadQ8 : LeadQ8;

        /// <param name="costQ8">The path's cost at the arc's end, without the arc's own.</param>
        public void Pass(Arc arc, int costQ8)
        {
            Value = ValueAfter(arc);
            if (arc.Restarts)
            {
                // What is dropped must have been a likely phrase itself, or any talk would pass for a chain of them.
                Count = 0;
                Doubt(-costQ8);
                LeadQ8 = (LeadQ8 < RefusedQ8 ? RefusedQ8 : LeadQ8) + arc.SlackQ8;
            }
            else if (arc.Hmm != Arc.None)
            {
                Doubt(EnteredQ8 - costQ8 + arc.SlackQ8);
            }

            int amount = Value & AmountMask;
            if (amount < arc.LeastAmount || amount > arc.MostAmount || (arc.Label != Arc.None && Count == Labels.Length))
            {
                Doubt(RefusedQ8);
            }
            else if (arc.Label != Arc.None)
            {
                Labels[Count++] = arc.Label;
            }
        }
    }
}
