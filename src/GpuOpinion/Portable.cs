namespace GpuOpinion;

/// <summary>
/// Functions that give the same bits on every platform, for numbers that are written in full. The system's own differ
/// in the last bit. These are good to a few units of that bit.
/// </summary>
internal static class Portable
{
    /// <summary>ln 2 in two parts, of which the first has so few bits that its whole multiples are exact.</summary>
    private const double Ln2High = 0.693145751953125, Ln2Low = 1.4286068203094173e-6;

    private const double LargestExponent = 700;

    /// <summary>1/k! for k from 0.</summary>
    private static readonly double[] Taylor =
        [.. Enumerable.Range(0, 14).Select(k => 1 / Enumerable.Range(1, k).Aggregate(1.0, (so, i) => so * i))];

    /// <summary>eˣ, with x cut off at ±700.</summary>
    public static double Exp(double x)
    {
        x = Math.Clamp(x, -LargestExponent, LargestExponent);
        double twos = Math.Round(x / (Ln2High + Ln2Low));
        double rest = x - (twos * Ln2High) - (twos * Ln2Low);
        double sum = 0;
        for (int k = Taylor.Length - 1; k >= 0; k--)
        {
            sum = (sum * rest) + Taylor[k];
        }

        return Math.ScaleB(sum, (int)twos);
    }

    /// <summary>ln x for a finite x above 0, from the series of 2·artanh.</summary>
    public static double Log(double x)
    {
        int twos = Math.ILogB(x * Math.Sqrt(2));
        double rest = Math.ScaleB(x, -twos);
        double ratio = (rest - 1) / (rest + 1);
        double sum = 0;
        for (int odd = 21; odd >= 1; odd -= 2)
        {
            sum = (sum * ratio * ratio) + (2.0 / odd);
        }

        return (twos * Ln2High) + ((twos * Ln2Low) + (ratio * sum));
    }
}
