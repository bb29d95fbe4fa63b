using GpuOpinion.Statistics;

namespace GpuOpinion.Studies;

/// <summary>A row of sweep.csv.</summary>
/// <param name="Settings">What varies, as text.</param>
/// <param name="Statistic">The value in a <see cref="SweepColumn"/>, by name; NaN where there is none.</param>
internal sealed record SweepRow(string[] Settings, Func<string, double> Statistic)
{
    /// <summary>What its design calls it, if anything.</summary>
    public string Label { get; init; } = "";

    /// <summary>The standard error of its mean vote.</summary>
    public double MeanError =>
        this["spread"] / Math.Sqrt(Has("effective_runs") ? this["effective_runs"] : this["runs"]);

    public double this[string column] => Statistic(column);

    public bool Has(string column) => !double.IsNaN(this[column]);

    /// <summary>From the columns that end in _low and _high.</summary>
    public Interval IntervalOf(string stem) => new(this[stem + "_low"], this[stem + "_high"]);

    /// <summary>That of "yes", "seats" or "split".</summary>
    public Chance ChanceOf(string stem) => new(this[stem + "_chance"], IntervalOf(stem), this[stem + "_in_doubt"] == 1)
    {
        Runs = Has("effective_runs") ? null : (int)this["runs"],
    };
}
