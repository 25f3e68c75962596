namespace EarRecognizer.VirtualBoard.Timing;

/// <summary>Marks a method that a real board does not have, so that the weaver charges nothing for it.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class UnmeteredAttribute : Attribute;
