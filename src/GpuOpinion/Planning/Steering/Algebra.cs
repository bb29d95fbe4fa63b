using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace GpuOpinion.Planning;

/// <summary>
/// Sums of products in one fixed order, so that their bits depend on no platform and no vector width.
/// </summary>
internal static class Algebra
{
    /// <summary>Over the length of the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        static Vector128<double> Product(ReadOnlySpan<double> x, ReadOnlySpan<double> y, int at) =>
            Vector128.Create(x[at..]) * Vector128.Create(y[at..]);

        (Vector128<double> first, Vector128<double> second) = (default, default);
        int i = 0;
        for (; i + 4 <= a.Length; i += 4)
        {
            first += Product(a, b, i);
            second += Product(a, b, i + 2);
        }

        double sum = first[0] + first[1] + (second[0] + second[1]);
        for (; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }
}

/// <summary>The triangular L for which L·Lᵀ is the identity plus a matrix that has no negative eigenvalue.</summary>
internal sealed class Root
{
    /// <summary>Each up to the diagonal.</summary>
    private readonly double[][] rows;

    /// <summary>Each from below the diagonal.</summary>
    private readonly double[][] columns;

    /// <param name="size">The rows.</param>
    /// <param name="entry">That matrix's entry in a row, and in a column up to it.</param>
    public Root(int size, Func<int, int, double> entry)
    {
        rows = new double[size][];
        for (int i = 0; i < size; i++)
        {
            double[] row = rows[i] = new double[i + 1];
            for (int j = 0; j < i; j++)
            {
                row[j] = (entry(i, j) - Algebra.Dot(row.AsSpan(0, j), rows[j])) / rows[j][j];
            }

            // Only rounding can take a pivot below 1.
            row[i] = Math.Sqrt(1 + Math.Max(0, entry(i, i) - Algebra.Dot(row.AsSpan(0, i), row)));
            LogDeterminant += Portable.Log(row[i]);
        }

        columns = [.. rows.Select((_, j) => Array.ConvertAll(rows[(j + 1)..], row => row[j]))];
    }

    /// <summary>Of L.</summary>
    public double LogDeterminant { get; }

    /// <summary>L⁻¹·b.</summary>
    public double[] Forward(ReadOnlySpan<double> b)
    {
        double[] x = new double[rows.Length];
        for (int i = 0; i < x.Length; i++)
        {
            x[i] = (b[i] - Algebra.Dot(x.AsSpan(0, i), rows[i])) / rows[i][i];
        }

        return x;
    }

    /// <summary>L⁻ᵀ·b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Backward(ReadOnlySpan<double> b)
    {
        double[] x = new double[rows.Length];
        for (int i = x.Length - 1; i >= 0; i--)
        {
            x[i] = (b[i] - Algebra.Dot(columns[i], x.AsSpan(i + 1))) / rows[i][i];
        }

        return x;
    }
}
