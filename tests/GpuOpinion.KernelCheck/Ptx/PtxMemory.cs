namespace GpuOpinion.KernelCheck.Ptx;

/// <summary>
/// A group's loads and stores. It faults on a misaligned or stray address, and on two threads touching one word between
/// barriers, unless both read or both add atomically.
/// </summary>
/// <param name="kernel">Says where the shared arrays lie.</param>
/// <param name="launch">Has the parameters, and the size of dynamic shared memory.</param>
/// <param name="isAllocated">
/// Whether global memory exists at an address. Without it, global memory reads as zeros.
/// </param>
internal sealed unsafe class PtxMemory(PtxKernel kernel, PtxLaunch launch, Func<ulong, int, bool>? isAllocated)
{
    private const int Several = -1;

    private readonly byte[] parameters = launch.Parameters;
    private readonly byte[] shared = Unwritten(PtxKernel.DynamicStart + launch.DynamicBytes);
    private readonly (int Start, int Length)[] arrays =
        [.. kernel.SharedArrays, (PtxKernel.DynamicStart, launch.DynamicBytes)];

    private readonly Dictionary<ulong, (int Thread, Touch Kinds)> touched = [];

    [Flags]
    private enum Touch
    {
        Read = 1,
        Write = 2,
        Add = 4,
    }

    public void PassBarrier() => touched.Clear();

    /// <summary>Returns the address.</summary>
    public ulong Access(Instruction op, ulong[] r, int thread)
    {
        string[] name = op.Name.Split('.');
        bool atomic = name is ["atom" or "red", "add", .., "s32" or "u32"];
        string space = name[atomic ? 2 : 1];
        if (!atomic && name is not ["ld" or "st", .., "b32" or "f32" or "b64"])
        {
            throw new InvalidOperationException($"the interpreter does not know {op.Name}");
        }

        // A vector load or store moves consecutive values, and must be aligned as a whole.
        bool store = name[0] == "st";
        int size = name[^1] == "b64" ? 8 : 4;
        int values = atomic ? 1 : op.Operands.Length - 1;
        int length = size * values;
        ulong address = r[op.Operands[store ? 0 : atomic ? ^2 : ^1]] + (ulong)op.Offset;
        Span<byte> bytes = address % (ulong)length != 0 ? throw Fault("a misaligned address") : space switch
        {
            "param" => parameters.Length == kernel.ParameterBytes
                ? parameters.AsSpan((int)address, length)
                : throw Fault("parameters of the wrong size"),
            "shared" => arrays.Any(array =>
                address >= (ulong)array.Start && address + (ulong)length <= (ulong)(array.Start + array.Length))
                ? shared.AsSpan((int)address, length)
                : throw Fault("an address outside shared memory"),
            _ when isAllocated is null => new byte[length],
            _ => isAllocated(address, length)
                ? new Span<byte>((void*)address, length)
                : throw Fault("an address outside every buffer"),
        };
        for (int i = 0; i < values; i++)
        {
            if (space != "param"
                && Races(address + (ulong)(i * size), thread, atomic ? Touch.Add : store ? Touch.Write : Touch.Read))
            {
                throw Fault("a race");
            }

            Span<byte> cell = bytes.Slice(i * size, size);
            if (atomic)
            {
                uint before = BitConverter.ToUInt32(cell);
                BitConverter.TryWriteBytes(cell, before + (uint)r[op.Operands[^1]]);
                r[op.Operands[0]] = name[0] == "atom" ? before : r[op.Operands[0]];
            }
            else if (store)
            {
                BitConverter.GetBytes(r[op.Operands[i + 1]]).AsSpan(0, size).CopyTo(cell);
            }
            else
            {
                r[op.Operands[i]] = size == 8 ? BitConverter.ToUInt64(cell) : BitConverter.ToUInt32(cell);
            }
        }

        return address;

        InvalidOperationException Fault(string what) => new($"{what} in {op.Name}, thread {thread}");
    }

    private static byte[] Unwritten(int length)
    {
        byte[] bytes = new byte[length];
        Array.Fill(bytes, byte.MaxValue);
        return bytes;
    }

    private bool Races(ulong address, int thread, Touch kind)
    {
        (int other, Touch kinds) = touched.GetValueOrDefault(address, (thread, kind));
        touched[address] = (other == thread ? thread : Several, kinds | kind);
        return other != thread && (kinds | kind) is not (Touch.Read or Touch.Add);
    }
}
