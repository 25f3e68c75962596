using Mono.Cecil;
using Mono.Cecil.Cil;

namespace EarRecognizer.Weaver;

internal enum Callee
{
    /// <summary>The instruction is no call.</summary>
    None,

    /// <summary>It is woven, and counts for itself.</summary>
    Firmware,

    /// <summary>A device's API or the kernel, which the virtual board charges for; or a trace, which a real board does not have.</summary>
    Board,

    /// <summary>The core library.</summary>
    Library,
}

/// <summary>Says whose code a call runs.</summary>
internal static class Callees
{
    public const string BoardAssembly = "EarRecognizer.VirtualBoard";

    public static Callee KindOf(Instruction instruction, ModuleDefinition firmware) =>
        instruction.OpCode.FlowControl == FlowControl.Call && instruction.Operand is MethodReference method ? KindOf(method, firmware) : Callee.None;

    public static Callee KindOf(MethodReference method, ModuleDefinition firmware)
    {
        if (method.DeclaringType.Scope != firmware)
        {
            return method.DeclaringType.Scope.Name == BoardAssembly ? Callee.Board : Callee.Library;
        }

        return method.Resolve().CustomAttributes.Any(attribute => attribute.AttributeType.Name == "UnmeteredAttribute") ? Callee.Board : Callee.Firmware;
    }
}
