using Mono.Cecil;
using Mono.Cecil.Cil;

namespace EarRecognizer.Weaver;

/// <param name="Instructions">Of nanoCLR on x86-64.</param>
/// <param name="HeapBlocks">Allocated. An object takes one, and one for each field.</param>
internal readonly record struct Cost(int Instructions, int HeapBlocks = 0)
{
    public static implicit operator Cost(int instructions) => new(instructions);

    public static Cost operator +(Cost left, Cost right) => new(left.Instructions + right.Instructions, left.HeapBlocks + right.HeapBlocks);
}

/// <summary>
/// What each IL instruction costs on nanoCLR. The figures are Callgrind's counts for runs of one
/// instruction, on the build that docs/speed.md names.
/// </summary>
internal static class NanoCosts
{
    private const int HeapBlockBytes = 12;
    private const int FieldSetUp = 126;

    public static Cost Of(Instruction instruction, MethodDefinition method) =>
        Base(instruction, method.Module) + (Loaded(instruction, method) is { } type && IsStruct(type) ? Struct(type) : 0);

    /// <summary>Each call clears the method's locals.</summary>
    public static Cost OfLocals(MethodDefinition method) =>
        method.Body.Variables.Aggregate(new Cost(method.Body.HasVariables ? 52 : 0), (sum, local) => sum + 35 + (IsStruct(local.VariableType) ? Struct(local.VariableType) : 0));

    public static int ElementBytes(TypeReference type) => type.MetadataType switch
    {
        MetadataType.Boolean or MetadataType.Byte or MetadataType.SByte => 1,
        MetadataType.Char or MetadataType.Int16 or MetadataType.UInt16 => 2,
        MetadataType.Int32 or MetadataType.UInt32 or MetadataType.Single => 4,
        MetadataType.Int64 or MetadataType.UInt64 or MetadataType.Double => 8,
        _ => HeapBlockBytes,
    };

    private static Cost Base(Instruction instruction, ModuleDefinition module) => instruction.OpCode.Name.Split('.') switch
    {
        ["nop" or "pop" or "constrained" or "readonly", ..] => 12,
        ["ldc", "i8" or "r8"] => 53,
        ["ldc", _] or ["ldtoken" or "ldftn"] => 33,
        ["ldc" or "ldnull", ..] => 17,
        ["dup"] => 20,
        ["ldarg", ..] => 36,
        ["ldloc", "s"] => 37,
        ["ldloc", ..] => 31,
        ["ldloca" or "ldarga", ..] => 24,
        ["stloc" or "starg", ..] => 29,
        ["and" or "or" or "xor" or "not"] => 18,
        ["add" or "sub" or "mul", ..] => 32,
        ["shl" or "shr" or "neg", ..] => 30,
        ["div" or "rem", ..] => 49,
        ["conv", "i1" or "i2"] => 72,
        ["conv", ..] => 65,
        ["br", ..] => 29,
        ["brtrue" or "brfalse", ..] => 45,
        ["switch"] => 24,
        ["beq" or "bne" or "bge" or "bgt" or "ble" or "blt" or "ceq" or "cgt" or "clt", ..] => 83,
        ["ldfld"] => 116,
        ["ldflda" or "ldsflda"] => 101,
        ["stfld" or "stsfld"] => 109,
        ["ldsfld"] => 123,
        ["ldlen"] => 31,
        ["ldelem", "i4" or "u4" or "i8"] => 87,
        ["ldelem", ..] => 93,
        ["stelem", "ref"] or ["stelem"] => 478,
        ["stelem", ..] => 116,
        ["ldelema"] => 46,
        ["ldind" or "ldobj", ..] => 61,
        ["stind" or "stobj", ..] => 90,
        ["initobj"] => 135,
        ["isinst" or "castclass" or "unbox", ..] => 206,
        ["ldstr"] => new Cost(209, HeapBlocks: 2),
        ["box"] => new Cost(327, HeapBlocks: 2),
        ["newarr"] => 446,
        ["leave" or "endfinally" or "endfilter", ..] => 370,
        ["throw" or "rethrow"] => new Cost(2100, HeapBlocks: 8),

        // A return is counted with its call.
        ["ret"] => 0,
        ["call" or "callvirt" or "newobj"] => Call(instruction, (MethodReference)instruction.Operand, module),
        _ => throw new NotSupportedException($"The cost of {instruction.OpCode} on nanoCLR is not known. Measure it, and add it to NanoCosts."),
    };

    private static Cost Call(Instruction instruction, MethodReference called, ModuleDefinition module) => Callees.KindOf(called, module) switch
    {
        Callee.Board => 0,
        Callee.Library => LibraryCall(called),
        _ when instruction.OpCode == OpCodes.Newobj => new Cost(800) + Fields(called.DeclaringType),
        _ => FirmwareCall(called.Resolve()) + (called.ReturnType.MetadataType == MetadataType.Void ? 0 : 21),
    };

    // A tiny instance method, such as a getter, mostly runs in its caller's frame.
    private static int FirmwareCall(MethodDefinition called) =>
        called.DeclaringType.IsInterface ? 720
        : called.IsVirtual && !called.IsFinal ? 520
        : called.IsStatic ? 411
        : called.IsGetter || called.IsSetter ? 330
        : 440;

    private static Cost LibraryCall(MethodReference called) => (called.DeclaringType.Name, called.Name) switch
    {
        ("Object", ".ctor") => 400,
        ("Array", "Copy" or "Clear") or ("RuntimeHelpers", "InitializeArray") => 660,
        ("BitConverter", "GetBytes") => new Cost(870, HeapBlocks: 3),
        ("BitConverter", _) => 610,
        ("String", "Concat" or ".ctor") => new Cost(1100, HeapBlocks: 8),
        ("String", "get_Chars" or "get_Length" or "op_Equality") => 1100,
        (_, "ToString") => new Cost(8800, HeapBlocks: 16),

        // As much as making an exception, the dearest of the rest that the firmware uses.
        _ => new Cost(3300, HeapBlocks: 8),
    };

    /// <summary>Structs live on the heap, and each load makes a copy.</summary>
    private static Cost Struct(TypeReference type) => new Cost(590) + Fields(type);

    private static Cost Fields(TypeReference type)
    {
        int fields = 0;
        for (TypeDefinition? part = type.Resolve(); part is not null; part = part.BaseType?.Resolve())
        {
            fields += part.Fields.Count(field => !field.IsStatic);
        }

        return new Cost(fields * FieldSetUp, HeapBlocks: 1 + fields);
    }

    private static bool IsStruct(TypeReference type) => type.IsValueType && !type.IsPrimitive && !type.Resolve().IsEnum;

    private static TypeReference? Loaded(Instruction instruction, MethodDefinition method) => (instruction.OpCode.Name.Split('.'), instruction.Operand) switch
    {
        (["ldloc", ..], VariableDefinition local) => local.VariableType,
        (["ldloc", [char digit]], _) => method.Body.Variables[digit - '0'].VariableType,
        (["ldarg", ..], ParameterDefinition parameter) => parameter.ParameterType,
        (["ldarg", [char digit]], _) => method.Parameters.ElementAtOrDefault(digit - '0' - (method.HasThis ? 1 : 0))?.ParameterType,
        (["ldfld" or "ldsfld"], FieldReference field) => field.FieldType,
        (["ldobj" or "ldelem", ..], TypeReference type) => type,
        _ => null,
    };
}
