namespace GpuOpinion.Kernels;

/// <summary>Agents of one bucket that a thread has met in a row. Holding them back spares atomics.</summary>
internal struct PendingSum
{
    /// <summary>The one that they go to.</summary>
    public int Bucket;

    /// <summary>The opinions that 32 bits can add up.</summary>
    private const int MostAgents = int.MaxValue / FixedPoint.OpinionUnit;

    private int count;

    /// <summary>With their offsets, so that it wraps.</summary>
    private int sum;

    private readonly int Opinions => Exact.AddWrapping(sum, Exact.MultiplyLow(count, -FixedPoint.OpinionOffset));

    /// <summary>Names the bucket of the agents that come next.</summary>
    public void TurnTo(int next, in AtomicCensus census)
    {
        if (next != Bucket)
        {
            Flush(in census);
            Bucket = next;
        }
    }

    /// <summary>Must come before so many agents are added.</summary>
    public void MakeRoom(int agents, in AtomicCensus census)
    {
        if (count > MostAgents - agents)
        {
            Flush(in census);
        }
    }

    public void Add(float w)
    {
        sum = Exact.AddWrapping(sum, FixedPoint.OffsetOpinion<Scalar, float, int>(w));
        count++;
    }

    public void Flush(in AtomicCensus census)
    {
        if (count > 0)
        {
            census.Add(Bucket, Opinions, count);
        }

        sum = 0;
        count = 0;
    }

    /// <summary>For a whole warp whose lanes have one bucket, in a census without counts.</summary>
    public void FlushAsWarp(in AtomicCensus census, int lane)
    {
        const int half = 16;
        long whole = ((long)Exact.WarpSum(Opinions >> half) << half) + Exact.WarpSum(Opinions & ((1 << half) - 1));
        if (lane == 0)
        {
            census.Add(Bucket, whole, count: 0);
        }

        sum = 0;
        count = 0;
    }
}
