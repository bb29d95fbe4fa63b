namespace GpuOpinion.KernelCheck.Ptx;

/// <summary>
/// Interprets one thread group. Each thread runs alone until it meets a barrier or a shuffle, and goes on when its
/// group or warp has gathered at that same instruction; anything else is a fault.
/// </summary>
internal sealed class PtxGroup
{
    public const int WarpSize = 32;

    private const string Reduction = "redux.sync.";

    private readonly PtxKernel kernel;
    private readonly PtxCounts counts;
    private readonly PtxMemory memory;
    private readonly Thread[] threads;

    public PtxGroup(
        PtxKernel kernel, PtxLaunch launch, int group, PtxCounts counts, Func<ulong, int, bool>? isAllocated)
    {
        this.kernel = kernel;
        this.counts = counts;
        memory = new PtxMemory(kernel, launch, isAllocated);
        string[] names = ["%tid.x", "%ntid.x", "%ctaid.x", "%nctaid.x", "%laneid", "%dynamic_smem_size"];
        int[] special = Array.ConvertAll(names, kernel.Slot);
        threads = [.. Enumerable.Range(0, launch.Threads).Select(index => new Thread(index, [.. kernel.Registers]))];
        foreach (Thread thread in threads)
        {
            int[] values =
                [thread.Index, launch.Threads, group, launch.Groups, thread.Index % WarpSize, launch.DynamicBytes];
            foreach ((int slot, int value) in special.Zip(values))
            {
                thread.Registers[slot] = (ulong)value;
            }
        }
    }

    /// <summary>
    /// Between two meetings a warp issues, for all its lanes, as many instructions as its busiest thread.
    /// </summary>
    public void Run()
    {
        while (true)
        {
            foreach (Thread[] warp in threads.Chunk(WarpSize))
            {
                do
                {
                    long issued = warp.Max(Advance);
                    counts.Issued += WarpSize * issued;
                    counts.Longest = Math.Max(counts.Longest, issued);
                    counts.EndStretch(PtxKernel.DynamicStart);
                }
                while (Shuffle(warp));
            }

            if (threads.All(thread => kernel.Code[thread.At].Name == "ret"))
            {
                return;
            }

            Gather(threads, "barrier");
            memory.PassBarrier();
        }
    }

    private static bool IsShuffle(Instruction op) =>
        op.Name is "shfl.sync.bfly.b32" or "shfl.sync.idx.b32" || IsReduction(op);

    private static bool IsReduction(Instruction op) => op.Name.StartsWith(Reduction, StringComparison.Ordinal);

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
        if (warp.Select(thread => kernel.Code[thread.At]).FirstOrDefault(IsShuffle) is not { } shuffle)
        {
            return false;
        }

        bool reduces = IsReduction(shuffle);
        bool hasAllLanes = (uint)warp[0].Registers[shuffle.Operands[^1]] == uint.MaxValue;
        bool reachesLastLane = reduces || warp[0].Registers[shuffle.Operands[3]] == WarpSize - 1;
        if (warp.Length < WarpSize || !hasAllLanes || !reachesLastLane)
        {
            throw new InvalidOperationException("a shuffle that does not span a whole warp");
        }

        Gather(warp, "shuffle");
        ulong[] offered = [.. warp.Select(thread => thread.Registers[shuffle.Operands[1]])];
        if (reduces)
        {
            Func<ulong, ulong, ulong, ulong> combine = PtxArithmetic.Find(shuffle.Name[Reduction.Length..])!;
            Array.Fill(offered, offered.Aggregate((whole, part) => combine(whole, part, 0)));
        }

        foreach (Thread thread in warp)
        {
            int named = (int)(thread.Registers[shuffle.Operands[2]] % WarpSize);
            int lane = shuffle.Name == "shfl.sync.idx.b32" ? named : (thread.Index ^ named) % WarpSize;
            thread.Registers[shuffle.Operands[0]] = offered[lane];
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
                // A global address is the same number in both spaces, so the assembler drops its conversion.
                count -= op.Name == "cvta.to.global.u64" ? 1 : 0;
                r[x[0]] = op.Compute(r[x[1]], x.Length > 2 ? r[x[2]] : 0, x.Length > 3 ? r[x[3]] : 0);
            }
            else if (op.Label is not null)
            {
                thread.At = kernel.Labels[op.Label];
            }
            else if (op.Name is "bar.sync" or "ret" || IsShuffle(op))
            {
                thread.At--;
                return count;
            }
            else
            {
                ulong address = memory.Access(op, r, thread.Index);
                if (op.Name.Contains(".shared", StringComparison.Ordinal))
                {
                    counts.Touch(thread.At, thread.Index, address);
                }
                else if (counts.CountsSectors && !op.Name.Contains(".param", StringComparison.Ordinal))
                {
                    counts.TouchGlobal(thread.At, thread.Index, address);
                }
            }
        }
    }

    private sealed record Thread(int Index, ulong[] Registers)
    {
        public int At { get; set; }
    }
}
