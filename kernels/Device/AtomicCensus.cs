using ILGPU;

namespace GpuOpinion.Kernels;

/// <summary>
/// A census that threads add to at once. Shared memory has native atomics only for 32 bits, so a sum is two words,
/// and whoever makes the lower one wrap adds the carry to the upper.
/// </summary>
internal readonly struct AtomicCensus : ICensus
{
    public const int Rows = 3;

    /// <summary>The lower words, the upper words and the counts, a row of each.</summary>
    private readonly ArrayView<int> words;

    private readonly int buckets;
    private readonly int keepsCounts;

    public AtomicCensus(ArrayView<int> words, in SocietyConstants society)
    {
        this.words = words;
        buckets = Census.Buckets(in society);
        keepsCounts = society.IsBounded;
    }

    /// <summary>An empty one for the calling thread group.</summary>
    public static AtomicCensus InSharedMemory(in SocietyConstants society)
    {
        var census = new AtomicCensus(StateShared.Allocate().Cast<int>(), in society);
        census.Clear();
        return census;
    }

    public long Sum(int bucket) => ((long)words[buckets + bucket] << 32) | (words[bucket] & 0xFFFFFFFFL);

    public int Count(int bucket) => words[2 * buckets + bucket];

    public void Add(int bucket, long sum, int count)
    {
        int low = (int)sum;
        int before = Atomic.Add(ref words[bucket], low);
        int carry = (Exact.AddWrapping(before, low) ^ int.MinValue) < (before ^ int.MinValue) ? 1 : 0;
        int high = (int)(sum >> 32) + carry;
        if (high != 0)
        {
            Atomic.Add(ref words[buckets + bucket], high);
        }

        if (keepsCounts != 0)
        {
            Atomic.Add(ref words[2 * buckets + bucket], count);
        }
    }

    /// <summary>
    /// Sklansky's scan: in each round the upper half of every span takes in the end of its lower half.
    /// </summary>
    public void Accumulate(int length)
    {
        for (int half = 1; half < length; half <<= 1)
        {
            for (int bucket = Group.IdxX; bucket < length; bucket += Group.DimX)
            {
                if ((bucket & half) != 0)
                {
                    int end = (bucket & -half) - 1;
                    Set(bucket, Sum(bucket) + Sum(end), Count(bucket) + Count(end));
                }
            }

            Exact.Barrier();
        }
    }

    public void Clear()
    {
        for (int bucket = Group.IdxX; bucket < buckets; bucket += Group.DimX)
        {
            Set(bucket, 0, 0);
        }

        Exact.Barrier();
    }

    /// <summary>Adds a whole census to this one, once the thread group has finished taking it.</summary>
    public void Add(in AtomicCensus other)
    {
        Exact.Barrier();
        for (int bucket = Group.IdxX; bucket < buckets; bucket += Group.DimX)
        {
            if ((other.Sum(bucket) != 0) | (other.Count(bucket) != 0))
            {
                Add(bucket, other.Sum(bucket), other.Count(bucket));
            }
        }

        Exact.Barrier();
    }

    private void Set(int bucket, long sum, int count)
    {
        words[bucket] = (int)sum;
        words[buckets + bucket] = (int)(sum >> 32);
        words[2 * buckets + bucket] = count;
    }
}
