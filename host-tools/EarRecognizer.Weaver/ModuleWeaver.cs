using Mono.Cecil;
using Mono.Cecil.Cil;
using Mono.Cecil.Rocks;

namespace EarRecognizer.Weaver;

/// <summary>Makes every method of an assembly tell the virtual board's meter what it would cost on nanoCLR.</summary>
internal sealed class ModuleWeaver
{
    private const string MeterType = "EarRecognizer.VirtualBoard.Timing.Meter";
    private const string ArraysType = "EarRecognizer.VirtualBoard.Timing.MeteredArrays";

    private readonly ModuleDefinition _module;
    private readonly TypeDefinition _meter;
    private readonly TypeDefinition _arrays;

    private ModuleWeaver(ModuleDefinition module)
    {
        ModuleDefinition board = module.AssemblyResolver.Resolve(module.AssemblyReferences.Single(reference => reference.Name == Callees.BoardAssembly)).MainModule;
        _module = module;
        _meter = board.GetType(MeterType);
        _arrays = board.GetType(ArraysType);
    }

    public static bool IsWoven(ModuleDefinition module) => module.GetMemberReferences().Any(member => member.DeclaringType.FullName == MeterType && member.Name == "Add");

    public static void Weave(ModuleDefinition module)
    {
        var weaver = new ModuleWeaver(module);
        MethodDefinition[] methods = [.. module.GetTypes().SelectMany(type => type.Methods).Where(method => method.HasBody && Callees.KindOf(method, module) == Callee.Firmware)];

        // Loops are judged by what they call, so all are found before any method changes.
        var loops = new TightLoops(methods);
        foreach ((MethodDefinition method, HashSet<Instruction> tight) in methods.Select(method => (method, loops.InstructionsOf(method))).ToArray())
        {
            weaver.Weave(method, tight);
        }
    }

    /// <summary>Instructions that run together: from a branch's target to the next branch, or to a call that may read the clock.</summary>
    private static List<List<Instruction>> Blocks(MethodBody body)
    {
        HashSet<Instruction?> starts =
        [
            body.Instructions[0],
            .. body.Instructions.SelectMany(TightLoops.TargetsOf),
            .. body.Instructions.Where(instruction => TightLoops.TargetsOf(instruction).Any() || HandsOver(instruction, body.Method.Module)).Select(instruction => instruction.Next),
            .. body.ExceptionHandlers.SelectMany(handler => new[] { handler.TryStart, handler.FilterStart, handler.HandlerStart }),
        ];
        List<List<Instruction>> blocks = [];
        foreach (Instruction instruction in body.Instructions)
        {
            if (starts.Contains(instruction))
            {
                blocks.Add([]);
            }

            blocks[^1].Add(instruction);
        }

        return blocks;
    }

    private static bool HandsOver(Instruction instruction, ModuleDefinition module) =>
        instruction.OpCode.FlowControl is FlowControl.Return or FlowControl.Throw || Callees.KindOf(instruction, module) is Callee.Firmware or Callee.Board;

    /// <summary>The old instruction becomes the first new one, so that branches and handlers that point at it reach them all.</summary>
    private static void Surround(ILProcessor il, Instruction instruction, List<Instruction> before, List<Instruction> after)
    {
        Instruction moved = Instruction.Create(OpCodes.Nop);
        (moved.OpCode, moved.Operand) = (instruction.OpCode, instruction.Operand);
        Instruction[] all = [.. before, moved, .. after];
        (instruction.OpCode, instruction.Operand) = (all[0].OpCode, all[0].Operand);
        foreach (Instruction next in all[1..])
        {
            il.InsertAfter(instruction, next);
            instruction = next;
        }
    }

    // Costs add up in two locals, which is cheap, and go to the meter whenever other code is about to run.
    private void Weave(MethodDefinition method, HashSet<Instruction> tight)
    {
        MethodBody body = method.Body;
        List<List<Instruction>> blocks = Blocks(body);
        Dictionary<Instruction, Cost> costs = body.Instructions.ToDictionary(instruction => instruction, instruction => NanoCosts.Of(instruction, method));
        costs[body.Instructions[0]] += NanoCosts.OfLocals(method);

        VariableDefinition scatteredSum = new(_module.TypeSystem.Int64), tightSum = new(_module.TypeSystem.Int64);
        body.SimplifyMacros();
        body.Variables.Add(scatteredSum);
        body.Variables.Add(tightSum);
        body.InitLocals = true;
        ILProcessor il = body.GetILProcessor();
        foreach (List<Instruction> block in blocks)
        {
            bool isTight = tight.Contains(block[0]);
            VariableDefinition sum = isTight ? tightSum : scatteredSum;
            foreach (Instruction instruction in block)
            {
                List<Instruction> before = [], after = [];
                if (instruction == block[0])
                {
                    long count = block.Sum(member => (long)costs[member].Instructions);
                    before.AddRange([il.Create(OpCodes.Ldloc, sum), il.Create(OpCodes.Ldc_I8, count), il.Create(OpCodes.Add), il.Create(OpCodes.Stloc, sum)]);
                }

                before.AddRange(Allocation(instruction, costs[instruction]));
                if (HandsOver(instruction, _module))
                {
                    before.AddRange([il.Create(OpCodes.Ldstr, $"{method.DeclaringType.FullName.Replace("EarRecognizer.", "", StringComparison.Ordinal)}.{method.Name}"), .. Take(scatteredSum), .. Take(tightSum), Call("Add")]);
                }

                if (isTight && instruction.OpCode.FlowControl == FlowControl.Call && (MeteredTwin(instruction) is not null || HandsOver(instruction, _module)))
                {
                    before.Add(Call("EnterTightCall"));
                    after.Add(Call("LeaveTightCall"));
                }

                instruction.Operand = MeteredTwin(instruction) ?? instruction.Operand;
                Surround(il, instruction, before, after);
            }
        }

        body.OptimizeMacros();

        Instruction[] Take(VariableDefinition sum) => [il.Create(OpCodes.Ldloc, sum), il.Create(OpCodes.Ldc_I8, 0L), il.Create(OpCodes.Stloc, sum)];
    }

    private Instruction[] Allocation(Instruction instruction, Cost cost) =>
        instruction.OpCode == OpCodes.Newarr
            ? [Instruction.Create(OpCodes.Dup), Instruction.Create(OpCodes.Conv_I4), Instruction.Create(OpCodes.Ldc_I4, NanoCosts.ElementBytes((TypeReference)instruction.Operand)), Call("NewArray")]
            : cost.HeapBlocks > 0 ? [Instruction.Create(OpCodes.Ldc_I4, cost.HeapBlocks), Call("NewObject")] : [];

    /// <summary>The board's version of a library method whose cost depends on its arguments.</summary>
    private MethodReference? MeteredTwin(Instruction instruction) =>
        instruction.Operand is MethodReference { DeclaringType.Name: "Array" or "RuntimeHelpers" } called
        && _arrays.Methods.FirstOrDefault(twin => twin.Name == called.Name && Parameters(twin) == Parameters(called)) is { } found
            ? _module.ImportReference(found)
            : null;

    private static string Parameters(MethodReference method) => string.Join(',', method.Parameters.Select(parameter => parameter.ParameterType.FullName));

    private Instruction Call(string name) => Instruction.Create(OpCodes.Call, _module.ImportReference(_meter.Methods.Single(method => method.Name == name)));
}
