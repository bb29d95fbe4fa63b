using ILGPU;

namespace GpuOpinion.Kernels;

/// <summary>
/// A census that threads add to at once. Shared memory has native atomics only for 32 bits, so a sum is two words,
/// and whoever makes the lower one wrap adds the carry to the upper.
/// </summary>
/// <param name="words">The lower words, the upper words and the counts, a row of each.</param>
/// <param name="cells">The length of a row.</param>
internal readonly struct AtomicCensus(ArrayView<int> words, int cells) : ICensus
{
    public const int Rows = 3;

    public long Sum(int cell) => ((long)words[cells + cell] << 32) | (words[cell] & 0xFFFFFFFFL);

    public int Count(int cell) => words[2 * cells + cell];

    public void Add(int cell, long sum, int count)
    {
        int low = (int)sum;
        int before = Atomic.Add(ref words[cell], low);
        int carry = (Exact.AddWrapping(before, low) ^ int.MinValue) < (before ^ int.MinValue) ? 1 : 0;
        int high = (int)(sum >> 32) + carry;
        if (high != 0)
        {
            Atomic.Add(ref words[cells + cell], high);
        }

        Atomic.Add(ref words[2 * cells + cell], count);
    }

    /// <summary>
    /// Sklansky's scan: in each round the upper half of every span takes in the end of its lower half.
    /// </summary>
    public void Accumulate(int length)
    {
        for (int half = 1; half < length; half <<= 1)
        {
            for (int cell = Group.IdxX; cell < length; cell += Group.DimX)
            {
                if ((cell & half) != 0)
                {
                    int end = (cell & -half) - 1;
                    Set(cell, Sum(cell) + Sum(end), Count(cell) + Count(end));
                }
            }

            Exact.Barrier();
        }
    }

    public void Clear()
    {
        for (int cell = Group.IdxX; cell < cells; cell += Group.DimX)
        {
            Set(cell, 0, 0);
        }

        Exact.Barrier();
    }

    /// <summary>Adds a whole census to this one, once the thread group has finished taking it.</summary>
    public void Add(in AtomicCensus other)
    {
        Exact.Barrier();
        for (int cell = Group.IdxX; cell < cells; cell += Group.DimX)
        {
            if (other.Count(cell) > 0)
            {
                Add(cell, other.Sum(cell), other.Count(cell));
            }
        }

        Exact.Barrier();
    }

    private void Set(int cell, long sum, int count)
    {
        words[cell] = (int)sum;
        words[cells + cell] = (int)(sum >> 32);
        words[2 * cells + cell] = count;
    }
}
