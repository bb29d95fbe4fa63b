namespace GpuOpinion.Kernels;

/// <summary>
/// Increments of three bits each, which choose among eight equally likely levels. The levels are symmetric, with a
/// variance of 1 and a fourth moment of 3. A tile is as wide as a warp, and a row of it fills whole vectors.
/// <code>
/// rows 0–31    word row / 8, from bit 3·(row mod 8)
/// rows 32–39   word (row − 32) / 2, from bit 24 + 3·(row mod 2); only faces use them
/// guided       half a word, the lower first: its bits 2–0 are the level, and 15–4 the choice
/// </code>
/// </summary>
internal readonly struct DiscreteIncrements : IIncrements
{
    public const int Levels = 8;
    public const int LevelBits = 3;
    public const int RowsPerWord = 8;

    /// <summary>How far above a level's bits a guided agent's choice lies.</summary>
    public const int ChoiceShift = 4;

    /// <summary>More than any level's size.</summary>
    public const float Bound = 1.86f;

    public static int Columns => 32;

    public static int Rows => 32;

    public static int GuidedRows => 8;

    public static int Faces => 40;

    public static int HandRows => RowsPerWord;

    public static bool IsLevelled => true;

    /// <summary>Two sizes are chosen, and the other two solve for the moments. Bit 2 is the sign.</summary>
    public static double Level(int bits)
    {
        const double first = 0.15 * 0.15;
        const double second = 0.45 * 0.45;
        const double squares = 4 - first - second;
        const double fourths = 12 - first * first - second * second;
        double gap = Math.Sqrt(2 * fourths - squares * squares);
        ReadOnlySpan<double> sizes = [first, second, (squares - gap) / 2, (squares + gap) / 2];
        return ((bits & 4) == 0 ? 1 : -1) * Math.Sqrt(sizes[bits & 3]);
    }

    [MethodImpl(AggressiveInlining)]
    public static int Deal<L, F, I, TTaker>(in Words<I> block, int first, int count, ref TTaker taker)
        where L : ILanes<F, I>
        where F : struct
        where I : struct
        where TTaker : struct, IIncrementTaker<F, I>
    {
        int row = 0;
        Words<I> rest = block;
        if (L.Count == 1)
        {
            row = DealWholeWords<L, F, I, TTaker>(in block, first, count, ref rest.X0, ref taker);
        }

        // A GPU thread has a part of one word left, or the spare bits.
        for (; row < count; row += RowsPerWord)
        {
            I word = row < 4 * RowsPerWord ? rest.X0 : Spare<L, F, I>(in block);
            int end = first + Math.Min(count, row + RowsPerWord);
            for (int next = first + row; next < end; next++)
            {
                taker.TakeLevel(next, word);
                word = L.ShiftRight(word, LevelBits);
            }

            rest = rest with { X0 = rest.X1, X1 = rest.X2, X2 = rest.X3 };
        }

        return count;
    }

    public static Hand HandAt(in Words<int> block, int row)
    {
        int early = Scalar.IfLess(row, RowsPerWord, block.X0, block.X1);
        int late = Scalar.IfLess(row, 3 * RowsPerWord, block.X2, block.X3);
        return new(0f, 0f, Scalar.IfLess(row, 2 * RowsPerWord, early, late));
    }

    public static float Top<TTable>(in Hand hand, in TTable table, int levelsAt)
        where TTable : struct, ITable => table.Field(levelsAt, hand.Bits & (Levels - 1));

    [MethodImpl(AggressiveInlining)]
    public static int DealGuided<L, F, I, TTaker>(in Words<I> block, int count, ref TTaker taker)
        where L : ILanes<F, I>
        where F : struct
        where I : struct
        where TTaker : struct, IIncrementTaker<F, I>
    {
        // Whole blocks have no branch between their rows, which lets the assembler interleave them.
        if (count == GuidedRows)
        {
            DealHalves<L, F, I, TTaker>(in block, GuidedRows, ref taker);
        }
        else
        {
            DealHalves<L, F, I, TTaker>(in block, count, ref taker);
        }

        return count;
    }

    /// <summary>
    /// Unrolled, so that the rows' addresses are constants. Returns the next row, and leaves its word.
    /// </summary>
    private static int DealWholeWords<L, F, I, TTaker>(
        in Words<I> block, int first, int count, ref I next, ref TTaker taker)
        where L : ILanes<F, I>
        where F : struct
        where I : struct
        where TTaker : struct, IIncrementTaker<F, I>
    {
        if (count >= RowsPerWord)
        {
            DealWord<L, F, I, TTaker>(block.X0, first, ref taker);
            next = block.X1;
        }

        if (count >= 2 * RowsPerWord)
        {
            DealWord<L, F, I, TTaker>(block.X1, first + RowsPerWord, ref taker);
            next = block.X2;
        }

        if (count >= 3 * RowsPerWord)
        {
            DealWord<L, F, I, TTaker>(block.X2, first + 2 * RowsPerWord, ref taker);
            next = block.X3;
        }

        if (count >= 4 * RowsPerWord)
        {
            DealWord<L, F, I, TTaker>(block.X3, first + 3 * RowsPerWord, ref taker);
        }

        return Math.Min(count & -RowsPerWord, 4 * RowsPerWord);
    }

    /// <summary>Gives a taker a word's eight rows.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void DealWord<L, F, I, TTaker>(I word, int row, ref TTaker taker)
        where L : ILanes<F, I>
        where F : struct
        where I : struct
        where TTaker : struct, IIncrementTaker<F, I>
    {
        taker.TakeLevel(row, word);
        taker.TakeLevel(row + 1, L.ShiftRight(word, LevelBits));
        taker.TakeLevel(row + 2, L.ShiftRight(word, 2 * LevelBits));
        taker.TakeLevel(row + 3, L.ShiftRight(word, 3 * LevelBits));
        taker.TakeLevel(row + 4, L.ShiftRight(word, 4 * LevelBits));
        taker.TakeLevel(row + 5, L.ShiftRight(word, 5 * LevelBits));
        taker.TakeLevel(row + 6, L.ShiftRight(word, 6 * LevelBits));
        taker.TakeLevel(row + 7, L.ShiftRight(word, 7 * LevelBits));
    }

    [MethodImpl(AggressiveInlining)]
    private static void DealHalves<L, F, I, TTaker>(in Words<I> block, int count, ref TTaker taker)
        where L : ILanes<F, I>
        where F : struct
        where I : struct
        where TTaker : struct, IIncrementTaker<F, I>
    {
        DealHalves<L, F, I, TTaker>(block.X0, 0, count, ref taker);
        if (count > 2)
        {
            DealHalves<L, F, I, TTaker>(block.X1, 2, count, ref taker);
            if (count > 4)
            {
                DealHalves<L, F, I, TTaker>(block.X2, 4, count, ref taker);
                if (count > 6)
                {
                    DealHalves<L, F, I, TTaker>(block.X3, 6, count, ref taker);
                }
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void DealHalves<L, F, I, TTaker>(I word, int row, int count, ref TTaker taker)
        where L : ILanes<F, I>
        where F : struct
        where I : struct
        where TTaker : struct, IIncrementTaker<F, I>
    {
        taker.TakeLevel(row, L.And(word, L.Splat(0xFFFF)));
        if (count > row + 1)
        {
            taker.TakeLevel(row + 1, L.ShiftRight(word, 16));
        }
    }

    /// <summary>Bits 24–29 of all four words, side by side.</summary>
    [MethodImpl(AggressiveInlining)]
    private static I Spare<L, F, I>(in Words<I> block)
        where L : ILanes<F, I>
        where F : struct
        where I : struct
    {
        I first = L.And(L.ShiftRight(block.X0, 24), L.Splat(0x3F));
        I second = L.And(L.ShiftRight(block.X1, 18), L.Splat(0x3F << 6));
        I third = L.And(L.ShiftRight(block.X2, 12), L.Splat(0x3F << 12));
        I fourth = L.And(L.ShiftRight(block.X3, 6), L.Splat(0x3F << 18));
        return L.Or(L.Or(first, second), L.Or(third, fourth));
    }
}
