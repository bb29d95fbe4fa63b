using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace GpuOpinion.Forecasts;

/// <summary>A function's values at some points near a centre; NaN where it has none.</summary>
internal delegate double[] Objective(double[] centre, IReadOnlyList<double[]> points, ProgressScope scope);

/// <summary>A log-likelihood about a point, as a hill of the second degree. Its lengths are counted in steps.</summary>
internal sealed class Quadratic
{
    /// <summary>No direction counts as flatter than this, so the hill always has a top.</summary>
    private const double LeastCurvature = 0.004;

    private const int Sweeps = 4000;

    private readonly double[] centre, steps, slopes;

    /// <summary>The negative of the second derivatives, made positive definite.</summary>
    private readonly Matrix<double> curvatures;

    /// <summary>
    /// Takes two points along each axis, on one side where a limit is near, and two for each pair of axes.
    /// </summary>
    public Quadratic(FitAxis[] axes, double[] centre, double[] steps, Objective objective, ProgressScope scope)
    {
        (this.centre, this.steps) = (centre, steps);
        int[] all = [.. Enumerable.Range(0, axes.Length)];
        double[][] offsets = Array.ConvertAll(all, double[] (i) =>
            centre[i] - steps[i] < axes[i].Lowest ? [1, 2]
            : centre[i] + steps[i] > axes[i].Highest ? [-1, -2]
            : [1, -1]);
        (int I, int J, int Side)[] moves =
            [.. from i in all from j in all[..(i + 1)] from side in (int[])[0, 1] select (i, j, side)];
        double[] Moved((int I, int J, int Side) move) =>
            Array.ConvertAll(
                all,
                k => k == move.I || k == move.J ? centre[k] + (offsets[k][move.Side] * steps[k]) : centre[k]);

        double[] values = objective(centre, [centre, .. moves.Select(Moved)], scope);
        IsWhole = values.All(double.IsFinite);
        double Rise(int i, int j, int side) => IsWhole ? values[1 + Array.IndexOf(moves, (i, j, side))] - values[0] : 0;
        double Secant(int i, int side) => Rise(i, i, side) / offsets[i][side];
        double Mixed(int i, int j, int side) =>
            (Rise(i, i, side) + Rise(j, j, side) - Rise(i, j, side)) / (offsets[i][side] * offsets[j][side]);

        OwnCurvatures =
            Array.ConvertAll(all, i => -2 * (Secant(i, 0) - Secant(i, 1)) / (offsets[i][0] - offsets[i][1]));
        slopes = Array.ConvertAll(all, i => Secant(i, 0) + (OwnCurvatures[i] * offsets[i][0] / 2));
        double Entry(int i, int j) =>
            i == j ? OwnCurvatures[i] : i < j ? Entry(j, i) : (Mixed(i, j, 0) + Mixed(i, j, 1)) / 2;
        curvatures = Definite(Matrix<double>.Build.Dense(axes.Length, axes.Length, Entry));
    }

    /// <summary>Whether the function had a value at all points. If not, the hill is flat.</summary>
    public bool IsWhole { get; }

    /// <summary>Along each axis by itself. Where it is 1, a step is a standard error with the others held.</summary>
    public double[] OwnCurvatures { get; }

    public double Slope(int axis) => slopes[axis];

    /// <summary>An axis's standard error, with the others free.</summary>
    public double StandardError(int axis) => steps[axis] * Math.Sqrt(curvatures.Inverse()[axis, axis]);

    /// <summary>How many times its variance is what it would be with the others held.</summary>
    public double Inflation(int axis) => curvatures.Inverse()[axis, axis] * curvatures[axis, axis];

    /// <summary>How much higher a point is than the centre.</summary>
    public double Gain(double[] point)
    {
        double[] moves = [.. point.Select((value, i) => (value - centre[i]) / steps[i])];
        return moves.Select((move, i) => move * (slopes[i] - (Pull(i, moves) / 2))).Sum();
    }

    /// <summary>
    /// The highest point within a range for each axis, found by climbing along one axis after another.
    /// </summary>
    public double[] Top(Interval[] ranges)
    {
        double[] point = [.. centre];
        double[] moves = new double[point.Length];
        for (int turn = 0; turn < Sweeps * point.Length; turn++)
        {
            int i = turn % point.Length;
            double best = moves[i] + ((slopes[i] - Pull(i, moves)) / curvatures[i, i]);
            point[i] = Math.Clamp(centre[i] + (best * steps[i]), ranges[i].Low, ranges[i].High);
            moves[i] = (point[i] - centre[i]) / steps[i];
        }

        return point;
    }

    /// <summary>Far from the top a likelihood may curve upward. Its size there still says how far to go.</summary>
    private static Matrix<double> Definite(Matrix<double> matrix)
    {
        Evd<double> parts = matrix.Evd(Symmetricity.Symmetric);
        double[] sizes = [.. parts.EigenValues.Select(value => Math.Max(LeastCurvature, Math.Abs(value.Real)))];
        return matrix.MapIndexed(
            (i, j, _) => sizes.Select((size, k) => size * parts.EigenVectors[i, k] * parts.EigenVectors[j, k]).Sum(),
            Zeros.Include);
    }

    private double Pull(int axis, double[] moves) => moves.Select((move, j) => curvatures[axis, j] * move).Sum();
}
