namespace GpuOpinion.Backends.Cpu;

/// <summary>
/// Threads that share the passes over one large run. Unlike the thread pool it allocates nothing for a pass.
/// Members take pieces as they become free, which the result cannot show because the pieces' sums are integers.
/// </summary>
internal sealed class WorkerPool : IDisposable
{
    private readonly Func<int, long> work;
    private readonly int pieces;
    private readonly Barrier barrier;
    private readonly Thread[] helpers;
    private int taken;
    private long total;
    private bool dismissed;

    /// <summary>The caller of <see cref="Sum"/> counts as one of the members.</summary>
    public WorkerPool(int members, int pieces, Func<int, long> work)
    {
        this.work = work;
        this.pieces = pieces;
        barrier = new Barrier(members);
        helpers = [.. Enumerable.Range(1, members - 1).Select(_ => new Thread(Help) { IsBackground = true })];
        Array.ForEach(helpers, helper => helper.Start());
    }

    /// <summary>Does the work on every piece, and adds up what it returns.</summary>
    public long Sum()
    {
        (taken, total) = (0, 0);
        barrier.SignalAndWait();
        Share();
        return total;
    }

    public void Dispose()
    {
        dismissed = true;
        barrier.SignalAndWait();
        Array.ForEach(helpers, helper => helper.Join());
        barrier.Dispose();
    }

    private void Help()
    {
        for (barrier.SignalAndWait(); !dismissed; barrier.SignalAndWait())
        {
            Share();
        }
    }

    private void Share()
    {
        long sum = 0;
        for (int piece = NextPiece(); piece < pieces; piece = NextPiece())
        {
            sum += work(piece);
        }

        Interlocked.Add(ref total, sum);
        barrier.SignalAndWait();
    }

    private int NextPiece() => Interlocked.Increment(ref taken) - 1;
}
