using Mono.Cecil;
using Mono.Cecil.Cil;
using Mono.Cecil.Rocks;

namespace GoertzelNano.VirtualBoard.Cost;

/// <summary>Rewrites an assembly so that each straight run of IL charges its cost to the <see cref="Meter"/> as it begins.</summary>
internal static class Instrumenter
{
    public static byte[] Instrument(string assemblyPath)
    {
        using DefaultAssemblyResolver resolver = ResolverFor(assemblyPath);
        using var module = ModuleDefinition.ReadModule(assemblyPath, new ReaderParameters { AssemblyResolver = resolver, InMemory = true });
        MethodReference charge = module.ImportReference(typeof(Meter).GetMethod(nameof(Meter.Charge)));
        MethodReference allocated = module.ImportReference(typeof(Meter).GetMethod(nameof(Meter.Allocated)));

        foreach (MethodDefinition method in module.GetTypes().SelectMany(type => type.Methods).Where(method => method.HasBody))
        {
            Rewrite(method.Body, charge, allocated);
        }

        using var bytes = new MemoryStream();
        module.Write(bytes);
        return bytes.ToArray();
    }

    /// <summary>Cecil would look in the working folder and its bin first, where a user may keep another build of the firmware.</summary>
    public static DefaultAssemblyResolver ResolverFor(string assemblyPath)
    {
        var resolver = new DefaultAssemblyResolver();
        Array.ForEach(resolver.GetSearchDirectories(), resolver.RemoveSearchDirectory);
        resolver.AddSearchDirectory(Path.GetDirectoryName(assemblyPath));
        return resolver;
    }

    private static void Rewrite(MethodBody body, MethodReference charge, MethodReference allocated)
    {
        int[] units = [.. body.Instructions.Select(instruction => CostTable.UnitsOf(instruction, body.Method))];
        body.SimplifyMacros();
        ILProcessor editor = body.GetILProcessor();
        HashSet<Instruction> leaders = Leaders(body);
        int runUnits = 0;
        for (int i = units.Length - 1; i >= 0; i--)
        {
            Instruction instruction = body.Instructions[i];
            if (Allocates(instruction))
            {
                editor.InsertAfter(i, Instruction.Create(OpCodes.Dup));
                editor.InsertAfter(i + 1, Instruction.Create(OpCodes.Call, allocated));
            }

            runUnits += units[i];
            if (leaders.Contains(instruction))
            {
                // The leader becomes the charge and a copy follows it, so branches and handlers need no change.
                Instruction copy = Instruction.Create(OpCodes.Nop);
                (copy.OpCode, copy.Operand) = (instruction.OpCode, instruction.Operand);
                (instruction.OpCode, instruction.Operand) = (OpCodes.Ldc_I4, runUnits);
                editor.InsertAfter(i, Instruction.Create(OpCodes.Call, charge));
                editor.InsertAfter(i + 1, copy);
                runUnits = 0;
            }
        }

        // Ahead of the first leader, which a loop may branch back to.
        editor.InsertBefore(body.Instructions[0], Instruction.Create(OpCodes.Ldc_I4, CostTable.FrameUnits(body)));
        editor.InsertAfter(0, Instruction.Create(OpCodes.Call, charge));
    }

    /// <summary>A run also ends at a call, so that the clock is right when the callee reads it.</summary>
    private static HashSet<Instruction> Leaders(MethodBody body)
    {
        HashSet<Instruction> leaders = [body.Instructions[0], .. body.ExceptionHandlers.SelectMany(handler => new[] { handler.HandlerStart, handler.FilterStart })];
        foreach (Instruction instruction in body.Instructions)
        {
            leaders.UnionWith(instruction.Operand switch { Instruction target => [target], Instruction[] targets => targets, _ => [] });
            if (instruction.OpCode.FlowControl is not (FlowControl.Next or FlowControl.Meta))
            {
                leaders.Add(instruction.Next);
            }
        }

        return leaders;
    }

    private static bool Allocates(Instruction instruction) => instruction.OpCode.Code switch
    {
        Code.Newarr or Code.Box or Code.Ldstr => true,
        Code.Newobj => !((MethodReference)instruction.Operand).DeclaringType.IsValueType,
        Code.Call or Code.Callvirt => instruction.Operand is MethodReference callee && !CostTable.IsFirmware(callee.DeclaringType)
            && callee.ReturnType.MetadataType is MetadataType.String or MetadataType.Array,
        _ => false,
    };
}
