namespace GpuOpinion.KernelCheck.Ptx;

/// <summary>
/// Interprets one thread group. Each thread runs alone until it meets a barrier or a shuffle, and goes on when its
/// group or warp has gathered at that same instruction; anything else is a fault.
/// </summary>
internal sealed class PtxGroup
{
    public const int WarpSize = 32;

    private readonly PtxKernel kernel;
    private readonly PtxMemory memory;
    private readonly Thread[] threads;

    public PtxGroup(
        PtxKernel kernel, byte[] parameters, int size, int group, int groups, Func<ulong, int, bool>? isAllocated)
    {
        this.kernel = kernel;
        memory = new PtxMemory(kernel, parameters, isAllocated);
        int[] special =
        [
            kernel.Slot("%tid.x"),
            kernel.Slot("%ntid.x"),
            kernel.Slot("%ctaid.x"),
            kernel.Slot("%nctaid.x"),
            kernel.Slot("%laneid"),
        ];
        threads = [.. Enumerable.Range(0, size).Select(index => new Thread(index, [.. kernel.Registers]))];
        foreach (Thread thread in threads)
        {
            foreach ((int slot, int value) in special.Zip([thread.Index, size, group, groups, thread.Index % WarpSize]))
            {
                thread.Registers[slot] = (ulong)value;
            }
        }
    }

    /// <summary>
    /// Returns the instructions issued: between two meetings a warp issues, for all its lanes, as many as its busiest
    /// thread.
    /// </summary>
    public long Run()
    {
        long issued = 0;
        while (true)
        {
            foreach (Thread[] warp in threads.Chunk(WarpSize))
            {
                do
                {
                    issued += WarpSize * warp.Max(Advance);
                }
                while (Shuffle(warp));
            }

            if (threads.All(thread => kernel.Code[thread.At].Name == "ret"))
            {
                return issued;
            }

            Gather(threads, "barrier");
            memory.PassBarrier();
        }
    }

    private static void Gather(Thread[] members, string what)
    {
        int at = members[0].At;
        foreach (Thread thread in members)
        {
            thread.At = thread.At == at ? at + 1 : throw new InvalidOperationException($"threads diverge at a {what}");
        }
    }

    private bool Shuffle(Thread[] warp)
    {
        if (
            warp.Select(thread => kernel.Code[thread.At])
                .FirstOrDefault(op => op.Name == "shfl.sync.bfly.b32") is not { } shuffle)
        {
            return false;
        }

        Gather(
            warp.Length == WarpSize ? warp : throw new InvalidOperationException("a shuffle in part of a warp"),
            "shuffle");
        ulong[] offered = [.. warp.Select(thread => thread.Registers[shuffle.Operands[1]])];
        foreach (Thread thread in warp)
        {
            thread.Registers[shuffle.Operands[0]] =
                offered[(thread.Index ^ (int)thread.Registers[shuffle.Operands[2]]) % WarpSize];
        }

        return true;
    }

    /// <summary>Runs a thread up to its next meeting or its end, and returns the instructions that took.</summary>
    private long Advance(Thread thread)
    {
        ulong[] r = thread.Registers;
        for (long count = 1; ; count++)
        {
            Instruction op = kernel.Code[thread.At++];
            int[] x = op.Operands;
            if (op.Guard >= 0 && ((r[op.Guard] & 1) != 0) != op.GuardValue)
            {
                continue;
            }

            if (op.Compute is not null)
            {
                r[x[0]] = op.Compute(r[x[1]], x.Length > 2 ? r[x[2]] : 0, x.Length > 3 ? r[x[3]] : 0);
            }
            else if (op.Label is not null)
            {
                thread.At = kernel.Labels[op.Label];
            }
            else if (op.Name is "bar.sync" or "shfl.sync.bfly.b32" or "ret")
            {
                thread.At--;
                return count;
            }
            else
            {
                memory.Access(op, r, thread.Index);
            }
        }
    }

    private sealed record Thread(int Index, ulong[] Registers)
    {
        public int At { get; set; }
    }
}
