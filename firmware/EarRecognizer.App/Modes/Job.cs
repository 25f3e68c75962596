using System;
using EarRecognizer.App.Links;
using EarRecognizer.Link;

namespace EarRecognizer.App.Modes
{
    /// <summary>A request that takes many hops, and so is done in steps between audio reads.</summary>
    internal abstract class Job : IDisposable
    {
        /// <summary>The answer, unless the job was refused.</summary>
        public int Value { get; protected set; }

        /// <summary>What the PC may download afterwards.</summary>
        public Parcel? Parcel { get; protected set; }

        public Refusal Refusal { get; private set; }

        public string Cause { get; private set; } = "";

        /// <summary>True if a step can do nothing more until the next turn of the loop.</summary>
        public virtual bool IsWaiting => false;

        /// <summary>True when the job is over.</summary>
        public abstract bool Step();

        public virtual void Dispose()
        {
        }

        protected bool Refuse(Refusal refusal, string cause)
        {
            Refusal = refusal;
            Cause = cause;
            return true;
        }
    }
}
