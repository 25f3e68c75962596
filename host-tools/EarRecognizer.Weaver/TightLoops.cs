using Mono.Cecil;
using Mono.Cecil.Cil;

namespace EarRecognizer.Weaver;

/// <summary>Finds the loops that stay in the ESP32's cache: those that reach no driver and no more than a few other methods.</summary>
internal sealed class TightLoops(IReadOnlyList<MethodDefinition> firmware)
{
    private const int MostHelpers = 6;

    public static IEnumerable<Instruction> TargetsOf(Instruction instruction) => instruction.Operand switch
    {
        Instruction target => [target],
        Instruction[] targets => targets,
        _ => [],
    };

    public HashSet<Instruction> InstructionsOf(MethodDefinition method)
    {
        HashSet<Instruction> tight = [];
        foreach (Instruction branch in method.Body.Instructions)
        {
            foreach (Instruction top in TargetsOf(branch).Where(target => target.Offset <= branch.Offset))
            {
                Instruction[] loop = [.. method.Body.Instructions.Where(instruction => instruction.Offset >= top.Offset && instruction.Offset <= branch.Offset)];
                if (StaysSmall(loop, method.Module, []))
                {
                    tight.UnionWith(loop);
                }
            }
        }

        return tight;
    }

    private bool StaysSmall(IEnumerable<Instruction> code, ModuleDefinition module, HashSet<MethodDefinition> helpers) => code.All(instruction => Callees.KindOf(instruction, module) switch
    {
        Callee.Board => false,
        Callee.Firmware => BodiesOf(((MethodReference)instruction.Operand).Resolve())
            .All(helper => !helpers.Add(helper) || (helpers.Count <= MostHelpers && StaysSmall(helper.Body.Instructions, module, helpers))),
        _ => true,
    });

    // A virtual call may run any method of that name and shape.
    private IEnumerable<MethodDefinition> BodiesOf(MethodDefinition called) =>
        firmware.Where(method => method == called || (called.IsVirtual && method.IsVirtual && method.Name == called.Name && method.Parameters.Count == called.Parameters.Count));
}
