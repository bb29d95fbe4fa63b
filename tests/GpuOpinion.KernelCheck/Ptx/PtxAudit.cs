using System.Text.RegularExpressions;

namespace GpuOpinion.KernelCheck.Ptx;

/// <summary>What a module must not contain anywhere, and so not in its step loop.</summary>
internal static class PtxAudit
{
    private static readonly (string Pattern, string Fault)[] Forbidden =
    [
        (@"\.extern(?! \.shared)|\bcall\b", "an external function or a call"),
        (@"\.f64\b", "double precision"),
        (@"\.local\b", "local memory"),
        (@"\b(add|sub|mul|mad)\.f32\b", "float arithmetic that the driver may fuse"),
        (@"\.(approx|ftz|full)\b", "approximate arithmetic"),
        (@"@!?%p\d+\s+bra\.uni", "a conditional branch that is promised to be uniform"),
    ];

    public static void Require(string ptx)
    {
        foreach ((string pattern, string fault) in Forbidden)
        {
            if (Regex.Match(ptx, pattern) is { Success: true } match)
            {
                throw new InvalidOperationException($"the PTX has {fault}: {match.Value}");
            }
        }

        // Every architecture from 8.0 on gets .target sm_80.
        string target = $".target sm_{Environment.GetEnvironmentVariable("STUB_ARCH") ?? "80"}";
        if (!ptx.Contains(target, StringComparison.Ordinal))
        {
            throw new InvalidOperationException($"the PTX is not for {target}");
        }
    }
}
