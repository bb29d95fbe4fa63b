using GpuOpinion.Networks;

namespace GpuOpinion.Pictures;

/// <summary>Places a small graph's nodes by Fruchterman and Reingold's method: all repel, and ties pull.</summary>
internal static class SpringLayout
{
    private const int Rounds = 200;

    /// <summary>A pull to the middle, which keeps nodes without ties near the rest.</summary>
    private const double Gravity = 0.5;

    /// <summary>Within the unit square, for a graph whose ties go both ways.</summary>
    public static (double[] X, double[] Y) Of(Graph graph)
    {
        var dice = new Dice(0, Dice.Use.Start);
        const int grain = 1 << 20;
        double[] Random() =>
            [.. Enumerable.Range(0, graph.Count).Select(_ => ((double)dice.Below(grain) / grain) - 0.5)];
        (double[] x, double[] y) = (Random(), Random());
        double length = 1 / Math.Sqrt(graph.Count);
        for (int round = 0; round < Rounds; round++)
        {
            double reach = 0.2 * (Rounds - round) / Rounds;
            for (int node = 0; node < graph.Count; node++)
            {
                (double alongX, double alongY) = Force(graph, x, y, node, length);
                double part = Math.Min(1, reach / Math.Max(1e-12, Math.Sqrt((alongX * alongX) + (alongY * alongY))));
                x[node] += part * alongX;
                y[node] += part * alongY;
            }
        }

        return (Fitted(x), Fitted(y));
    }

    private static (double X, double Y) Force(Graph graph, double[] x, double[] y, int node, double length)
    {
        (double alongX, double alongY) = (-Gravity * x[node], -Gravity * y[node]);
        for (int other = 0; other < x.Length; other++)
        {
            (double dx, double dy) = (x[node] - x[other], y[node] - y[other]);
            double push = length * length / Math.Max(1e-9, (dx * dx) + (dy * dy));
            (alongX, alongY) = (alongX + (push * dx), alongY + (push * dy));
        }

        foreach (int other in graph.HeardBy(node))
        {
            (double dx, double dy) = (x[node] - x[other], y[node] - y[other]);
            double pull = Math.Sqrt((dx * dx) + (dy * dy)) / length;
            (alongX, alongY) = (alongX - (pull * dx), alongY - (pull * dy));
        }

        return (alongX, alongY);
    }

    private static double[] Fitted(double[] places)
    {
        (double low, double high) = (places.Min(), places.Max());
        return Array.ConvertAll(places, place => (place - low) / Math.Max(1e-12, high - low));
    }
}
