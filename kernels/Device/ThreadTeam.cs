using ILGPU;

namespace GpuOpinion.Kernels;

/// <summary>The threads that work on a run of cells, and whether that run may have a confidence bound.</summary>
internal interface IThreadTeam<TSelf> : ITeam<float, int>, IFaces
    where TSelf : struct, IThreadTeam<TSelf>
{
    /// <summary>Its run's place in the batch.</summary>
    int InBatch { get; }

    /// <summary>Whether this thread goes through the steps, if only to meet the others at their barriers.</summary>
    bool TakesPart { get; }

    /// <summary>The calling thread's team.</summary>
    static abstract TSelf Join(in Launch launch);
}

/// <summary>A thread with a run of its own, of one group without a bound.</summary>
internal readonly struct LoneThread(int runs) : IThreadTeam<LoneThread>
{
    public static bool ArePlain => true;

    public int Member => 0;

    public int Members => 1;

    public int InBatch => Grid.GlobalIndex.X;

    public bool TakesPart => InBatch < runs;

    public static LoneThread Join(in Launch launch) => new(launch.Runs);

    public void Sync()
    {
    }

    public int Sum(int part) => part;

    public float Largest(float part) => part;

    public float Most(float value) => value;
}

/// <summary>
/// The threads that share the groups of a run of cells. A thread group holds several runs, and neighbouring threads
/// have neighbouring runs, so that their accesses coalesce.
/// </summary>
internal readonly struct ThreadTeam : IThreadTeam<ThreadTeam>
{
    public const int MostThreads = 256;

    /// <summary>Each reads what all the others offer, so more would cost more than they save.</summary>
    public const int MostMembers = 32;

    /// <summary>The member of a thread beyond the batch's last run.</summary>
    private const int Idle = 1 << 24;

    private readonly ArrayView<int> offers;
    private readonly int runs;
    private readonly int place;

    private ThreadTeam(in Launch launch)
    {
        offers = SharedMemory.Allocate<int>(MostThreads);
        Members = launch.Members;
        runs = Group.DimX / Members;
        place = Group.IdxX % runs;
        int inBatch = Grid.IdxX * runs + place;
        Member = inBatch < launch.Runs ? Group.IdxX / runs : Idle;
        InBatch = Math.Min(inBatch, launch.Runs - 1);
    }

    public static bool ArePlain => false;

    public int Member { get; }

    public int Members { get; }

    public int InBatch { get; }

    public bool TakesPart => true;

    public static ThreadTeam Join(in Launch launch) => new(in launch);

    public void Sync() => Exact.Barrier();

    public int Sum(int part)
    {
        Offer(part);
        int sum = 0;
        for (int member = 0; member < Members; member++)
        {
            sum += offers[member * runs + place];
        }

        Sync();
        return sum;
    }

    public float Largest(float part) => LargestOf(part, place, runs, Members);

    public float Most(float value) => LargestOf(value, 0, 1, runs);

    /// <summary>Floats that are not negative order as their bits do.</summary>
    private float LargestOf(float part, int first, int stride, int count)
    {
        Offer(Scalar.AsBits(part));
        int largest = 0;
        for (int i = 0; i < count; i++)
        {
            largest = Math.Max(largest, offers[first + i * stride]);
        }

        Sync();
        return Scalar.FromBits(largest);
    }

    private void Offer(int value)
    {
        offers[Group.IdxX] = value;
        Sync();
    }
}
