namespace GpuOpinion.Kernels;

/// <summary>Standard normal increments: six from a block, or four with four choices.</summary>
internal readonly struct GaussianIncrements : IIncrements
{
    public static int Columns => 16;

    public static int Rows => 6;

    public static int GuidedRows => 4;

    public static int Faces => 6;

    public static int HandRows => 2;

    public static bool IsLevelled => false;

    [MethodImpl(AggressiveInlining)]
    public static int Deal<L, F, I, TTaker>(in Words<I> block, int first, int count, ref TTaker taker)
        where L : ILanes<F, I>
        where F : struct
        where I : struct
        where TTaker : struct, IIncrementTaker<F, I>
    {
        DealPair<L, F, I, TTaker>(block.X0, Normals<L, F, I>.Angle0(in block), first, default, default, ref taker);
        if (count > 2)
        {
            I angle = Normals<L, F, I>.Angle1(in block);
            DealPair<L, F, I, TTaker>(block.X1, angle, first + 2, default, default, ref taker);
        }

        if (count > 4)
        {
            I angle = Normals<L, F, I>.Angle2(in block);
            DealPair<L, F, I, TTaker>(block.X2, angle, first + 4, default, default, ref taker);
        }

        return (count + 1) & -2;
    }

    public static Hand HandAt(in Words<int> block, int row)
    {
        int radius = row == 0 ? block.X0 : row == 2 ? block.X1 : block.X2;
        int angle = row == 0 ? Normals<Scalar, float, int>.Angle0(in block)
            : row == 2 ? Normals<Scalar, float, int>.Angle1(in block)
            : Normals<Scalar, float, int>.Angle2(in block);
        float length = Normals<Scalar, float, int>.Radius(radius);
        (float first, float second) = Normals<Scalar, float, int>.Pair(length, angle);
        return new(first, second, 0);
    }

    public static float Top<TTable>(in Hand hand, in TTable table, int levelsAt)
        where TTable : struct, ITable => hand.First;

    [MethodImpl(AggressiveInlining)]
    public static int DealGuided<L, F, I, TTaker>(in Words<I> block, int count, ref TTaker taker)
        where L : ILanes<F, I>
        where F : struct
        where I : struct
        where TTaker : struct, IIncrementTaker<F, I>
    {
        I first = Normals<L, F, I>.Choice0(in block);
        I second = Normals<L, F, I>.Choice1(in block);
        DealPair<L, F, I, TTaker>(block.X0, Normals<L, F, I>.Angle0(in block), 0, first, second, ref taker);
        if (count > 2)
        {
            first = Normals<L, F, I>.Choice2(in block);
            second = Normals<L, F, I>.Choice3(in block);
            DealPair<L, F, I, TTaker>(block.X1, Normals<L, F, I>.Angle1(in block), 2, first, second, ref taker);
        }

        return (count + 1) & -2;
    }

    [MethodImpl(AggressiveInlining)]
    private static void DealPair<L, F, I, TTaker>(
        I radius, I angle, int row, I firstChoice, I secondChoice, ref TTaker taker)
        where L : ILanes<F, I>
        where F : struct
        where I : struct
        where TTaker : struct, IIncrementTaker<F, I>
    {
        (F first, F second) = Normals<L, F, I>.Pair(Normals<L, F, I>.Radius(radius), angle);
        taker.Take(row, first, firstChoice);
        taker.Take(row + 1, second, secondChoice);
    }
}
