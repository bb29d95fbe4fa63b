namespace GpuOpinion;

/// <summary>A poll that was really taken.</summary>
/// <param name="Date">The last day of its fieldwork.</param>
/// <param name="Sample">Its respondents, whether or not they took a side.</param>
/// <param name="Yes">The share of them for yes, above 0.</param>
/// <param name="No">The share for no, above 0. The two may add up to 1.02, for rounding.</param>
/// <param name="Pollster">Who took it; null if that is not known.</param>
public sealed record RealPoll(DateOnly Date, double Sample, double Yes, double No, string? Pollster = null)
{
    /// <summary>The most polls of one race.</summary>
    internal const int Most = 20_000;

    internal const double MostSides = 1.02;
    internal const double MostSample = 1e10;
    internal const int LongestName = 100;

    /// <summary>Yes less no, among those who took a side.</summary>
    internal double Gap => (Yes - No) / (Yes + No);

    /// <summary>The variance that sampling gives that gap.</summary>
    internal double Variance => Math.Max(1 - (Gap * Gap), 1e-6) / (Sample * (Yes + No));

    internal bool IsValid => Sample is >= 1 and <= MostSample && Yes > 0 && No > 0 && Yes + No <= MostSides + 1e-12
        && !(Pollster?.Length > LongestName);

    /// <summary>As in "YouGov's poll of 2016-06-22".</summary>
    internal string Title =>
        $"{(Pollster is null ? "the" : Input.Text.Quote(Pollster) + "'s")} poll of {Input.Dates.Show(Date)}";
}
