namespace EarRecognizer.App.Robot
{
    /// <summary>What has just become of the codes that were out.</summary>
    internal enum Delivery
    {
        NoNews,

        /// <summary>The robot has acknowledged a spoken command.</summary>
        Obeyed,

        /// <summary>The next command, or a motion's repeat, has grown too old while it waited. Only a stop clears it.</summary>
        Overdue,

        /// <summary>A command with an amount was never acknowledged, or a vehicle has fallen silent or left the mode in which it obeys.</summary>
        Ignored,

        /// <summary>The motion has gone as far as its amount, and the port has ended it.</summary>
        Finished,
    }
}
