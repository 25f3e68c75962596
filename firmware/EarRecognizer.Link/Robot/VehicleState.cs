namespace EarRecognizer.Link
{
    /// <summary>What the heartbeats of a MAVLink vehicle say of it.</summary>
    public enum VehicleState
    {
        /// <summary>The protocol is another, or it is too early to tell.</summary>
        Unknown,

        Guided,
        Silent,

        /// <summary>It is in a mode in which it ignores targets.</summary>
        NotGuided,
    }
}
