using GpuOpinion.Planning;
using MathNet.Numerics.Distributions;

namespace GpuOpinion.Accuracy;

/// <summary>The errors that a ladder found in each outcome. They depend on no run of the ensemble itself.</summary>
internal sealed class Findings
{
    private readonly Dictionary<string, Bias[]> biases = [];

    /// <param name="ladder">What was run.</param>
    /// <param name="simulate">Gives the rows of a rung.</param>
    public Findings(Ladder ladder, Func<Plan, double[]> simulate)
    {
        Ladder = ladder;
        Quantile = StudentT.InvCDF(0, 1, Pairs - 1, 0.975);
        Dictionary<Plan, double[]> rows = ladder.Rungs.ToDictionary(rung => rung, simulate);
        foreach ((int column, string name) in ladder.Rungs[0].Columns.Names.Index())
        {
            biases[name] =
                [.. ladder.Refinements.Select(one => Bias.Of(one, column, rows[one.Own], rows[one.Other]))];
        }
    }

    public Ladder Ladder { get; }

    public int Pairs => Ladder.Rungs[0].Scenario.Runs;

    /// <summary>The standard errors that make 95% with so many pairs.</summary>
    public double Quantile { get; }

    /// <summary>An outcome's biases, in the order of <see cref="Ladder.Refinements"/>.</summary>
    public Bias[] Of(string heading) => biases[heading];
}
