using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Text.RegularExpressions;
using GpuOpinion.Backends.Cpu;
using GpuOpinion.Kernels;

namespace GpuOpinion.Bench;

/// <summary>
/// The particle model's vector operations per agent-step, counted in the JIT's x86 assembly, against what one core can
/// issue.
/// </summary>
internal static class IssueLimit
{
    public static void Print(string tool)
    {
        // With no file named, the listings go to standard output.
        string listings = Child.Run(
            [tool, "run", "--backend", "cpu", "--runs", "1", "--threads", "1"], environment: new()
            {
                ["DOTNET_JitDisasm"] = "Draw DrawTiles Radii Angles MoveUnguided",
            }).Out;
        int lanes = Avx512Lanes.IsSupported ? Avx512Lanes.Count : PortableLanes.Count;
        double total = 0;
        Console.WriteLine("\n| Pass | Vector operations per agent-step |\n|---|---|");
        foreach (string listing in
            listings.Split("; Assembly listing for method ")
                .Where(part => part.StartsWith("GpuOpinion.Backends.Cpu.", StringComparison.Ordinal)))
        {
            string pass = Regex.Match(listing, @":(\w+)[\[(]").Groups[1].Value;

            // A pass serves the six rows of its blocks, but for the update, whose loop serves one.
            double share = pass switch
            {
                "Draw" => PairedPhilox(listing) / (Avx512Philox.Blocks * GaussianIncrements.Rows),
                "DrawTiles" => Operations(listing) / (Tiles.Line * GaussianIncrements.Rows),
                "MoveUnguided" => Operations(listing) / lanes,
                _ => Operations(listing) / (lanes * GaussianIncrements.Rows),
            };
            total += share;
            Console.Write(share > 0 ? $"| {pass} | {share:F2} |\n" : "");
        }

        (double Issue, double Ours)[] rounds = [.. Enumerable.Range(0, 7).Select(_ => (
            Avx512Lanes.IsSupported
                ? Peak<Avx512Lanes, Vector512<float>, Vector512<int>>()
                : Peak<PortableLanes, Vector<float>, Vector<int>>(),
            Comparisons.Rate(Scenario.Preset("test3-full") with { Runs = 50 }, threads: 1)))];
        (double issue, double ours) = (rounds.Max(round => round.Issue), rounds.Max(round => round.Ours));
        Console.WriteLine(
            $"| All | {total:F2} |\n\nOne core issues {issue:0.00e0} vector operations a second, "
                + $"which would allow {issue / total:0.0e0} agent-steps.");
        Console.WriteLine($"It does {ours:0.0e0} on `test3-full`: {100 * ours * total / issue:F0}% of that limit.");
    }

    /// <summary>Loads, stores and copies use other ports.</summary>
    private static double Operations(string listing) =>
        Regex.Count(listing, @"^\s+v(?!mov|p?broadcast|zeroupper|xorps +(\w+), \1, \1)", RegexOptions.Multiline);

    /// <summary>Its keyed rounds are a loop, which the listing has once: a block that jumps to itself.</summary>
    private static double PairedPhilox(string listing)
    {
        var loop = new Regex(@"\A(\w+):.*\sj\w+\s+(SHORT )?G_M\1", RegexOptions.Singleline);
        string round = listing.Split("\nG_M").Single(loop.IsMatch);
        return Operations(listing) + (Avx512Philox.KeyedRounds - 1) * Operations(round);
    }

    private static double Peak<L, F, I>()
        where L : ICpuLanes<F, I>
        where F : struct
        where I : struct
    {
        const int rounds = 100_000_000;
        var clock = Stopwatch.StartNew();
        Chains<L, F, I>(rounds);
        return 12.0 * rounds / clock.Elapsed.TotalSeconds;
    }

    /// <summary>Twelve independent chains of integer additions, which every vector port takes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static I Chains<L, F, I>(int rounds)
        where L : ICpuLanes<F, I>
        where F : struct
        where I : struct
    {
        I step = L.Splat(rounds);
        I a = step;
        I b = L.Splat(1);
        I c = L.Splat(2);
        I d = L.Splat(3);
        I e = L.Splat(4);
        I f = L.Splat(5);
        I g = L.Splat(6);
        I h = L.Splat(7);
        I i = L.Splat(8);
        I j = L.Splat(9);
        I k = L.Splat(10);
        I l = L.Splat(11);
        for (int round = 0; round < rounds; round++)
        {
            (a, b, c, d, e, f) =
                (L.Add(a, step), L.Add(b, step), L.Add(c, step), L.Add(d, step), L.Add(e, step), L.Add(f, step));
            (g, h, i, j, k, l) =
                (L.Add(g, step), L.Add(h, step), L.Add(i, step), L.Add(j, step), L.Add(k, step), L.Add(l, step));
        }

        return L.Xor(L.Xor(L.Xor(a, b, c), L.Xor(d, e, f)), L.Xor(g, h, i), L.Xor(j, k, l));
    }
}
