using GpuOpinion.Planning;

namespace GpuOpinion.Accuracy;

/// <summary>What sets a computed outcome apart from that of the model in continuous time.</summary>
internal enum ErrorSource
{
    Step,
    Grid,

    /// <summary>Cells stand for whole agents. Above all, a nearly empty one dips below 0, and stays there.</summary>
    FewAgents,
}

/// <summary>A number that pairs of runs give, with each pair's part in its error.</summary>
internal sealed record Estimate(double Value, double[] Noise)
{
    public double StandardError { get; } = Length(Noise);

    public static double Length(double[] noise)
    {
        double squares = 0;
        foreach (double part in noise)
        {
            squares += part * part;
        }

        return Math.Sqrt(squares);
    }

    /// <summary>A multiple of the difference from another, which the same pairs gave.</summary>
    public Estimate Less(Estimate other, double factor) =>
        new(factor * (Value - other.Value), [.. Noise.Zip(other.Noise, (a, b) => factor * (a - b))]);
}

/// <summary>The error that one source gives one outcome.</summary>
/// <param name="Refinement">What measured it.</param>
/// <param name="Mean">By how much the outcome's mean is too large.</param>
/// <param name="Spread">The logarithm of the factor by which its spread is; 0 where it has none.</param>
/// <param name="Variance">The outcome's variance among the pairs.</param>
internal sealed record Bias(Refinement Refinement, Estimate Mean, Estimate Spread, double Variance)
{
    public ErrorSource Source => Refinement.Source;

    /// <summary>Of a column, from the rows of the two rungs.</summary>
    public static Bias Of(Refinement refinement, int column, double[] ownRows, double[] otherRows)
    {
        (Estimate ownMean, Estimate ownSpread) = Moments(refinement.Own.Columns, column, ownRows);
        (Estimate otherMean, Estimate otherSpread) = Moments(refinement.Other.Columns, column, otherRows);
        Estimate spread = ownSpread.Less(otherSpread, refinement.Factor);
        bool hasSpread = double.IsFinite(spread.Value + spread.StandardError);
        return new(
            refinement,
            ownMean.Less(otherMean, refinement.Factor),
            hasSpread ? spread : new Estimate(0, new double[spread.Noise.Length]),
            Math.Exp(2 * ownSpread.Value));
    }

    /// <summary>The mean, and the logarithm of the spread. Each rung has weights of its own.</summary>
    private static (Estimate Mean, Estimate LogSpread) Moments(Columns columns, int column, double[] rows)
    {
        int pairs = rows.Length / columns.Count;
        double[] values = new double[pairs];
        double[] weights = new double[pairs];
        for (int i = 0; i < pairs; i++)
        {
            ReadOnlySpan<double> row = rows.AsSpan(i * columns.Count, columns.Count);
            (values[i], weights[i]) = (row[column], columns.WeightOf(row));
        }

        // Measured from the first value, equal values have exactly that mean and no spread.
        double total = weights.Sum();
        double mean = values[0] + (values.Zip(weights, (value, weight) => weight * (value - values[0])).Sum() / total);
        double variance = values.Zip(weights, (value, weight) => weight * Math.Pow(value - mean, 2)).Sum() / total;
        double scale = Math.Sqrt(pairs / (pairs - 1.0)) / total;
        double[] Noise(Func<double, double> effect) =>
            [.. values.Zip(weights, (value, weight) => scale * weight * effect(value - mean))];
        return (
            new Estimate(mean, Noise(error => error)),
            new Estimate(Math.Log(variance) / 2, Noise(error => ((error * error / variance) - 1) / 2)));
    }
}
