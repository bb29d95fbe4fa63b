namespace GpuOpinion.Kernels;

/// <summary>A network's words, and the opinions on it. Each lane is a run.</summary>
internal interface ITies<F>
    where F : struct
{
    int Word(int index);

    /// <summary>A word that holds a float.</summary>
    float Real(int index);

    F Opinion(int agent);

    /// <summary>The opinion of the agent that a tie names, which lies so many after another.</summary>
    F Heard(int tie, int after);

    /// <summary>Says which ties are being summed, so that later ones can be fetched.</summary>
    void Foresee(int tie);
}

/// <summary>Sums over ties.</summary>
/// <param name="Gaps">That of the weights times the listener's opinion less the speaker's.</param>
/// <param name="Weights">That of the weights within a confidence bound.</param>
internal readonly record struct Heard<F>(F Gaps, F Weights)
    where F : struct;

/// <summary>What is summed, chosen when code is compiled.</summary>
internal interface ITieLaw
{
    static virtual bool IsWeighted => true;

    static virtual bool IsBounded => false;

    /// <summary>Whether it sums the gaps' squares, for the disagreement.</summary>
    static virtual bool IsSquared => false;
}

internal readonly struct EqualTies : ITieLaw
{
    public static bool IsWeighted => false;
}

internal readonly struct WeightedTies : ITieLaw;

internal readonly struct BoundedTies : ITieLaw
{
    public static bool IsBounded => true;
}

internal readonly struct SquaredTies : ITieLaw
{
    public static bool IsSquared => true;
}

/// <summary>
/// An agent listens to its ties. Floats are summed here, and so in one order: four ties as two pairs, those in turn up
/// to a piece, and the pieces in turn. The terms are differences, so a consensus stays where it is to the last bit.
/// </summary>
internal sealed class TieSums<L, F, I, TLaw> : Formulas<L, F, I>
    where L : ILanes<F, I>
    where F : struct
    where I : struct
    where TLaw : struct, ITieLaw
{
    [MethodImpl(AggressiveInlining)]
    public static Heard<F> OfAll<TTies>(in TTies ties, in NetworkConstants network, F w, int from, int to)
        where TTies : struct, ITies<F>
    {
        // Only a hub takes a turn of the loop, so other agents pass through without a jump.
        Heard<F> heard = new(L.Splat(0f), L.Splat(0f));
        for (; to - from > NetworkConstants.Piece; from += NetworkConstants.Piece)
        {
            heard = Joined(heard, OfPiece(in ties, in network, w, from, from + NetworkConstants.Piece));
        }

        return Joined(heard, OfPiece(in ties, in network, w, from, to));
    }

    [MethodImpl(AggressiveInlining)]
    public static Heard<F> OfPiece<TTies>(in TTies ties, in NetworkConstants network, F w, int from, int to)
        where TTies : struct, ITies<F>
    {
        F fourfold = L.Mul(w, L.Splat(4f));
        (int shift, float bound) = (network.WeightShift, network.Bound);
        Heard<F> heard = new(L.Splat(0f), L.Splat(0f));
        for (int tie = from; tie < to; tie += NetworkConstants.Grain)
        {
            ties.Foresee(tie);
            Heard<F> first = Joined(Of(in ties, w, tie, 0, shift, bound), Of(in ties, w, tie, 1, shift, bound));
            Heard<F> second = Joined(Of(in ties, w, tie, 2, shift, bound), Of(in ties, w, tie, 3, shift, bound));
            Heard<F> all = Joined(first, second);
            heard = Joined(heard, TLaw.IsWeighted ? all : new(L.Sub(fourfold, all.Gaps), all.Weights));
        }

        return heard;
    }

    [MethodImpl(AggressiveInlining)]
    public static Heard<F> Joined(Heard<F> a, Heard<F> b) =>
        new(L.Add(a.Gaps, b.Gaps), TLaw.IsBounded ? L.Add(a.Weights, b.Weights) : a.Weights);

    /// <summary>C of the agent whose record lies here.</summary>
    [MethodImpl(AggressiveInlining)]
    public static F Pull<TTies>(in TTies ties, int at, int byNeighbours, Real w, Heard<F> heard)
        where TTies : struct, ITies<F>
    {
        Real pull = L.Mul(heard.Gaps, L.Splat(ties.Real(at + (int)ListenerEntry.Scale)));
        if (TLaw.IsBounded)
        {
            return byNeighbours != 0 ? pull / (heard.Weights + Splat(ties.Real(at + (int)ListenerEntry.Own))) : pull;
        }

        return TLaw.IsWeighted ? pull + Splat(ties.Real(at + (int)ListenerEntry.Own)) * w : pull;
    }

    [MethodImpl(AggressiveInlining)]
    private static Heard<F> Of<TTies>(in TTies ties, F w, int tie, int after, int shift, float bound)
        where TTies : struct, ITies<F>
    {
        F other = ties.Heard(tie, after);
        if (!TLaw.IsWeighted)
        {
            // Four equal ties share one subtraction.
            return new(other, other);
        }

        F gap = L.Sub(w, other);
        F weight = L.Splat(TLaw.IsSquared && shift == 0 ? 1f : ties.Real(tie + shift + after));
        if (TLaw.IsBounded)
        {
            weight = L.IfLess(L.Splat(bound), L.Abs(gap), L.Splat(0f), weight);
        }

        return new(TLaw.IsSquared ? L.Mul(L.Abs(weight), L.Mul(gap, gap)) : L.Mul(weight, gap), weight);
    }
}
