namespace GpuOpinion.Studies;

/// <summary>A statistic in the table of a sweep; null where a point has none.</summary>
internal sealed record SweepColumn(string Name, Func<SweepPoint, double?> Of)
{
    /// <summary>What the columns of the gains within a curve begin with.</summary>
    public const string InCurve = "curve_";

    /// <summary>The names that release 1.1 did not write.</summary>
    public static IReadOnlyList<string> SinceRelease11 { get; } =
    [
        "seats_tie_chance", "seats_empty", .. LaterGains(hasSeats: true, hasCurves: true).Select(one => one.Name),
    ];

    /// <summary>
    /// Those that follow the columns of the settings that vary, given which columns of runs.csv any point has.
    /// </summary>
    public static SweepColumn[] For(IReadOnlyList<string> settings, Func<string, bool> hasOutcome, bool hasCurves)
    {
        SweepColumn[] seats =
        [
            new("seats_chance", p => p.Vote.Seats?.Margin.YesChance),
            new("seats_low", p => p.Vote.Seats?.Margin.YesChanceInterval.Low),
            new("seats_high", p => p.Vote.Seats?.Margin.YesChanceInterval.High),
            new("seats_mean", p => p.Vote.Seats?.Margin.Mean),
            new("split_chance", p => p.Vote.Seats?.SplitChance),
            new("split_low", p => p.Vote.Seats?.SplitChanceInterval.Low),
            new("split_high", p => p.Vote.Seats?.SplitChanceInterval.High),
            new("seats_in_doubt", p => Flag(p.Vote.Seats?.Margin.YesChanceInDoubt)),
            new("split_in_doubt", p => Flag(p.Vote.Seats?.SplitChanceInDoubt)),
        ];
        SweepColumn[] tiedSeats =
        [
            new("seats_tie_chance", p => p.Vote.Seats?.Margin.TieChance),
            new("seats_empty", p => p.Vote.Seats?.Empty),
        ];
        SweepColumn[] agreement =
            [new("agreement", p => p.Vote.Agreement?.Mean), new("agreement_spread", p => p.Vote.Agreement?.Spread)];
        SweepColumn[] forecasts =
        [
            new("effective_runs", p => p.Vote.Forecast?.EffectiveRuns),
            new("log_likelihood", p => p.Vote.Forecast?.LogLikelihood),
        ];
        SweepColumn[] networks =
            [new("polarization", p => p.Vote.Polarization?.Mean), new("disagreement", p => p.Vote.Disagreement?.Mean)];
        SweepColumn[] columns =
        [
            new("yes_chance", p => p.Vote.YesChance),
            new("yes_low", p => p.Vote.YesChanceInterval.Low),
            new("yes_high", p => p.Vote.YesChanceInterval.High),
            new("mean", p => p.Vote.Mean),
            new("spread", p => p.Vote.Spread),
            new("q025", p => p.Vote.Quantiles[0.025]),
            new("median", p => p.Vote.Quantiles[0.5]),
            new("q975", p => p.Vote.Quantiles[0.975]),
            new("runs", p => p.Vote.Runs),
            .. Gain("", GainKind.Chance, p => p.Gains),
            new("yes_in_doubt", p => Flag(p.Vote.YesChanceInDoubt)),
            .. hasOutcome("seats") ? seats : [],
            .. hasOutcome("agreement") ? agreement : [],
            new("tie_chance", p => p.Vote.TieChance),
            .. hasOutcome("seats") ? tiedSeats : [],
            .. hasOutcome("weight") ? forecasts : [],
            .. hasOutcome("polarization") ? networks : [],
            .. LaterGains(hasOutcome("seats"), hasCurves),
        ];
        return [.. columns.Where(column => !settings.Contains(column.Name))];
    }

    private static SweepColumn[] LaterGains(bool hasSeats, bool hasCurves)
    {
        IEnumerable<GainKind> kinds = hasSeats ? GainKind.All : [GainKind.Chance];
        return
        [
            .. kinds.Skip(1).SelectMany(kind => Gain("", kind, p => p.Gains)),
            .. hasCurves ? kinds.SelectMany(kind => Gain(InCurve, kind, p => p.CurveGains)) : [],
        ];
    }

    private static SweepColumn[] Gain(string prefix, GainKind kind, Func<SweepPoint, Gains?> gains) =>
    [
        new(prefix + kind.Name, p => kind.Of(gains(p)!).Value),
        new(prefix + kind.Stem + "_low", p => kind.Of(gains(p)!).Interval?.Low),
        new(prefix + kind.Stem + "_high", p => kind.Of(gains(p)!).Interval?.High),
    ];

    private static double? Flag(bool? holds) => holds is null ? null : holds.Value ? 1 : 0;
}
