using System.Reflection;
using System.Runtime.Intrinsics.X86;
using System.Text.RegularExpressions;
using GpuOpinion.Kernels;

namespace GpuOpinion.Tests;

/// <summary>
/// The JIT silently stops inlining once a method has too many temporaries. The numbers stay right and the job takes
/// two or three times as long, so this reads the JIT's listings.
/// </summary>
public class InliningTests : Scratch
{
    private const BindingFlags Declared = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Static
        | BindingFlags.Instance | BindingFlags.DeclaredOnly;

    private static readonly string[] Deltas = ["1", "2", "1.5"];

    private static readonly string[] Populations =
    [
        "particle,,,", "hybrid,central,,", "hybrid,upwind,,", "fluctuating,,,",
        "particle,,g.csv,", "particle,,,0.5", "fluctuating,,g.csv,", "fluctuating,,,0.5",
    ];

    private static readonly string[] OnNetworks = ["particle,,,", "particle,,g.csv,", "particle,,,0.5"];

    [SkippableFact]
    public void NoOptimisedMethodCallsWhatItShouldInline()
    {
        Require(Avx2.IsSupported, "x86-64 with AVX2");
        IEnumerable<string> rows =
            from population in Populations.Select(one => one + ",none")
                .Concat(OnNetworks.Select(one => one + ",random:4"))
            from increments in Enum.GetNames<Increments>()
            from delta in Deltas
            select $"{population},{increments.ToLowerInvariant()},{delta}";
        Write("d.csv", string.Join('\n', rows.Prepend("model,scheme,groups-file,confidence,network,increments,delta")));
        Write("g.csv", "name,share\na,5\nb,3\n");
        Write("s.toml", (Tiny with { Agents = 5000, Runs = 1 }).Set(Campaigned).ToToml());
        Tool.Run(
            Root,
            "sweep s.toml --design d.csv --theta 0.3 --shard 0/1 --backend cpu --threads 1 --out a",
            "export DOTNET_JitStdOutFile=listing DOTNET_JitDisasm='GpuOpinion.Kernels.*:* GpuOpinion.Backends.Cpu.*:*'")
            .Expect(0);

        (string Caller, string Callee)[] calls = [.. OptimisedCalls(File.ReadLines(At("listing"))).Distinct()];
        HashSet<string> inlined = MeantToBeInlined();
        Assert.Contains(calls, call => call.Callee == "GpuOpinion.Kernels.Density`4:UpwindFluxes");
        Assert.Contains("GpuOpinion.Kernels.Formulas`3+Real:op_Multiply", inlined);
        string[] faults = [.. calls.Where(call => inlined.Contains(call.Callee)).Select(call => $"{call}")];
        Assert.True(faults is [], string.Join('\n', faults));
    }

    /// <summary>A method that also asks to be optimised at once is prepared to be called.</summary>
    private static HashSet<string> MeantToBeInlined() =>
    [
        .. from type in typeof(Launch).Assembly.GetTypes().Concat(typeof(Engine).Assembly.GetTypes())
           from method in type.GetMethods(Declared)
           where method.MethodImplementationFlags == MethodImplAttributes.AggressiveInlining
           select $"{type.FullName}:{method.Name}",
    ];

    private static IEnumerable<(string Caller, string Callee)> OptimisedCalls(IEnumerable<string> listing)
    {
        const string heading = "; Assembly listing for method ";
        string caller = null;
        foreach (string line in listing)
        {
            if (line.StartsWith(heading, StringComparison.Ordinal))
            {
                caller = line.EndsWith("(FullOpts)", StringComparison.Ordinal) ? Name(line[heading.Length..]) : null;
            }

            Match call = Regex.Match(line, @"^\s+(?:call|tail\.jmp)\s+\[?(GpuOpinion.*)");
            if (caller is not null && call.Success)
            {
                yield return (caller, Name(call.Groups[1].Value));
            }
        }
    }

    /// <summary>Type and method, without type arguments or parameters.</summary>
    private static string Name(string signature) =>
        Regex.Replace(signature.Split('(')[0], @"\[[^:]*\]", "");
}
