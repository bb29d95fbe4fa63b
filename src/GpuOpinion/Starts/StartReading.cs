using GpuOpinion.Input;

namespace GpuOpinion;

/// <summary>What a <see cref="StartFile"/> held.</summary>
public sealed class StartReading
{
    internal StartReading()
    {
    }

    /// <summary>The starting distribution, for <c>Scenario.InitialBins</c>.</summary>
    public IReadOnlyList<OpinionBin> Bins { get; internal init; } = [];

    /// <summary>The rows that were used.</summary>
    public long Answers { get; internal init; }

    /// <summary>The rows that were left out, by their answer; "empty" and "no weight" name the rest.</summary>
    public IReadOnlyDictionary<string, long> Skipped => SkippedRows.Counts;

    /// <summary>The weighted share above the middle of the scale.</summary>
    public double Yes { get; internal init; }

    /// <summary>The weighted share below it.</summary>
    public double No { get; internal init; }

    /// <summary>The weighted share exactly on it, which the bins divide evenly between the sides.</summary>
    public double Middle { get; internal init; }

    /// <summary>Yes less no.</summary>
    public double Lead => Yes - No;

    /// <summary>The mean opinion of the bins. Compromise pulls everyone toward it, whichever side leads.</summary>
    public double MeanOpinion => Starts.Bins.Mean(Bins);

    /// <summary>
    /// How many equally weighted respondents would say as much, for <c>Scenario.InitialSample</c>: Kish's (Σw)²/Σw², or
    /// the total of a frequency table. Null for bins and shares, which do not tell.
    /// </summary>
    public long? EffectiveSample { get; internal init; }

    /// <summary>What was doubtful in the file.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    internal SkippedRows SkippedRows { get; init; } = new();

    /// <summary>What the rows were and how they were binned, in words.</summary>
    internal string Source { get; init; } = "";

    /// <summary>All of this in one line.</summary>
    public override string ToString() =>
        Invariant($"{Source}: yes {100 * Yes:0.0}%, no {100 * No:0.0}%, middle {100 * Middle:0.0}%, ")
        + Invariant($"lead {Math.Round(Lead, 6) + 0.0:0.######}")
        + Invariant($", mean opinion {Math.Round(MeanOpinion, 4) + 0.0:0.####}")
        + (SkippedRows.Total > 0 ? $"; {SkippedRows}" : "");
}
