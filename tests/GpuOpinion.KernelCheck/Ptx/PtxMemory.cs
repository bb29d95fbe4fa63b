namespace GpuOpinion.KernelCheck.Ptx;

/// <summary>
/// A group's loads and stores. It faults on a misaligned or stray address, and on two threads touching one word between
/// barriers when either writes.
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

    private readonly Dictionary<ulong, (int Thread, bool Written)> touched = [];

    public void PassBarrier() => touched.Clear();

    /// <summary>Returns the address.</summary>
    public ulong Access(Instruction op, ulong[] r, int thread)
    {
        string[] name = op.Name.Split('.');
        if (name is not ["ld" or "st", .., "b32" or "f32" or "b64"])
        {
            throw new InvalidOperationException($"the interpreter does not know {op.Name}");
        }

        // A vector load or store moves consecutive values, and must be aligned as a whole.
        bool store = name[0] == "st";
        int size = name[^1] == "b64" ? 8 : 4;
        int values = op.Operands.Length - 1;
        int length = size * values;
        ulong address = r[op.Operands[store ? 0 : ^1]] + (ulong)op.Offset;
        Span<byte> bytes = address % (ulong)length != 0 ? throw Fault("a misaligned address") : name[1] switch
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
            if (name[1] != "param" && Races(address + (ulong)(i * size), thread, store))
            {
                throw Fault("a race");
            }

            Span<byte> cell = bytes.Slice(i * size, size);
            if (store)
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

    private bool Races(ulong address, int thread, bool store)
    {
        (int other, bool written) = touched.GetValueOrDefault(address, (thread, false));
        touched[address] = (other == thread ? thread : Several, written || store);
        return other != thread && (written || store);
    }
}
