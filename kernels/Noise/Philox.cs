namespace GpuOpinion.Kernels;

/// <summary>Four 32-bit words in each lane.</summary>
internal struct Words<I>
    where I : struct
{
    public I X0;
    public I X1;
    public I X2;
    public I X3;
}

/// <summary>The keys of Philox's rounds 4 to 10, two a round.</summary>
internal readonly record struct RoundKeys<I>(
    I A4, I B4, I A5, I B5, I A6, I B6, I A7, I B7, I A8, I B8, I A9, I B9, I A10, I B10)
    where I : struct;

/// <summary>All that Philox's first three rounds take from the key and from counter words 0, 2 and 3.</summary>
internal readonly record struct CounterPrefix<I>(I Round1, I Round2, I Round3A, I Round3B, I X3)
    where I : struct;

/// <summary>
/// Philox4x32-10 (Salmon, Moraes, Dror and Shaw, 2011) for counters that differ only in word 1. That word enters the
/// first round by exclusive-or alone, so both products of round 1, and one each of rounds 2 and 3, are the same in
/// every lane and are taken once, in <see cref="Prefix"/>.
/// </summary>
internal static class Philox<L, F, I>
    where L : ILanes<F, I>
    where F : struct
    where I : struct
{
    public const int MultiplierA = unchecked((int)0xD2511F53);
    public const int MultiplierB = unchecked((int)0xCD9E8D57);

    private const int IncrementA = unchecked((int)0x9E3779B9);
    private const int IncrementB = unchecked((int)0xBB67AE85);

    [MethodImpl(AggressiveInlining)]
    public static RoundKeys<I> Keys(Seed seed) => new(
        L.Splat(KeyA(seed, 4)), L.Splat(KeyB(seed, 4)),
        L.Splat(KeyA(seed, 5)), L.Splat(KeyB(seed, 5)),
        L.Splat(KeyA(seed, 6)), L.Splat(KeyB(seed, 6)),
        L.Splat(KeyA(seed, 7)), L.Splat(KeyB(seed, 7)),
        L.Splat(KeyA(seed, 8)), L.Splat(KeyB(seed, 8)),
        L.Splat(KeyA(seed, 9)), L.Splat(KeyB(seed, 9)),
        L.Splat(KeyA(seed, 10)), L.Splat(KeyB(seed, 10)));

    [MethodImpl(AggressiveInlining)]
    public static CounterPrefix<I> Prefix(Seed seed, Counter counter)
    {
        int x2 = Exact.MultiplyHigh(counter.Word0, MultiplierA) ^ counter.Word3 ^ seed.High;
        int x0 = Exact.MultiplyHigh(x2, MultiplierB) ^ Exact.MultiplyLow(counter.Word2, MultiplierB) ^ KeyA(seed, 2);
        return new(
            L.Splat(Exact.MultiplyHigh(counter.Word2, MultiplierB) ^ seed.Low),
            L.Splat(Exact.MultiplyLow(counter.Word0, MultiplierA) ^ KeyB(seed, 2)),
            L.Splat(Exact.MultiplyLow(x2, MultiplierB) ^ KeyA(seed, 3)),
            L.Splat(Exact.MultiplyHigh(x0, MultiplierA) ^ KeyB(seed, 3)),
            L.Splat(Exact.MultiplyLow(x0, MultiplierA)));
    }

    /// <summary>
    /// The blocks whose word 1 is <paramref name="first"/>, first + 1, … across the lanes. A vector runs as two
    /// interleaved streams, one for its even lanes and one for its odd, whose words stay in 64-bit slots until the end.
    /// A single lane has no use for the second stream.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static Words<I> Blocks(in RoundKeys<I> keys, in CounterPrefix<I> prefix, int first)
    {
        I index = L.Add(L.Splat(first), L.Indices);
        FirstRounds(in prefix, index, out Words<I> even);
        Words<I> odd = even;
        if (L.Count > 1)
        {
            FirstRounds(in prefix, L.Add(index, L.Splat(1)), out odd);
        }

        Round(ref even, ref odd, keys.A4, keys.B4);
        Round(ref even, ref odd, keys.A5, keys.B5);
        Round(ref even, ref odd, keys.A6, keys.B6);
        Round(ref even, ref odd, keys.A7, keys.B7);
        Round(ref even, ref odd, keys.A8, keys.B8);
        Round(ref even, ref odd, keys.A9, keys.B9);
        Round(ref even, ref odd, keys.A10, keys.B10);
        return new Words<I>
        {
            X0 = L.Interleave(even.X0, odd.X0),
            X1 = L.Interleave(even.X1, odd.X1),
            X2 = L.Interleave(even.X2, odd.X2),
            X3 = L.Interleave(even.X3, odd.X3),
        };
    }

    [MethodImpl(AggressiveInlining)]
    private static int KeyA(Seed seed, int round) => Exact.AddWrapping(seed.Low, (round - 1) * IncrementA);

    [MethodImpl(AggressiveInlining)]
    private static int KeyB(Seed seed, int round) => Exact.AddWrapping(seed.High, (round - 1) * IncrementB);

    [MethodImpl(AggressiveInlining)]
    public static void FirstRounds(in CounterPrefix<I> prefix, I index, out Words<I> x)
    {
        I lowA = L.MultiplyEvenLanes(L.Xor(index, prefix.Round1), L.Splat(MultiplierA), out I highA);
        x.X1 = L.MultiplyEvenLanes(L.Xor(highA, prefix.Round2), L.Splat(MultiplierB), out I highB);
        x.X0 = L.Xor(highB, prefix.Round3A);
        x.X2 = L.Xor(lowA, prefix.Round3B);
        x.X3 = prefix.X3;
    }

    /// <summary>
    /// In place, and without tuples: the JIT stops inlining when a method has gathered too many temporaries.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static void Round(ref Words<I> x, I keyA, I keyB)
    {
        I lowA = L.MultiplyEvenLanes(x.X0, L.Splat(MultiplierA), out I highA);
        I lowB = L.MultiplyEvenLanes(x.X2, L.Splat(MultiplierB), out I highB);
        x.X0 = L.Xor(x.X1, keyA, highB);
        x.X2 = L.Xor(x.X3, keyB, highA);
        x.X1 = lowB;
        x.X3 = lowA;
    }

    [MethodImpl(AggressiveInlining)]
    private static void Round(ref Words<I> even, ref Words<I> odd, I keyA, I keyB)
    {
        Round(ref even, keyA, keyB);
        if (L.Count > 1)
        {
            Round(ref odd, keyA, keyB);
        }
    }
}
