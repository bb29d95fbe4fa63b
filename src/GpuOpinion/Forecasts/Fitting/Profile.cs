namespace GpuOpinion.Forecasts;

/// <summary>
/// Finds each setting's 95% interval: where the likelihood has fallen by 1.92, while the other settings follow as the
/// hill about the top says that they should.
/// </summary>
internal sealed class Profile(FitAxis[] axes, Objective objective, Climb top)
{
    private const int MostRounds = 8;

    /// <summary>A fall that is this near the wanted one, in standard errors, gives the end by interpolation.</summary>
    private const double Near = 0.25;

    private const double MostGrowth = 4;

    /// <summary>With its variance inflated so many times, other settings can stand in for one.</summary>
    private const double Confounded = 100;

    /// <summary>In coordinates. An end that the likelihood never reaches is the axis's limit.</summary>
    public Interval[] Intervals(ProgressScope scope)
    {
        End[] ends = [.. axes.SelectMany((axis, i) => (End[])[Begin(i, axis.Lowest), Begin(i, axis.Highest)])];
        for (int round = 0; round < MostRounds && ends.Any(end => !end.IsFound); round++)
        {
            End[] open = [.. ends.Where(end => !end.IsFound)];
            double[] heights = objective(top.Point, [.. open.Select(PointOf)], scope.Part(0, 0.6));
            scope = scope.Part(0.6, 1);
            foreach ((End end, double height) in open.Zip(heights))
            {
                end.See(Math.Sqrt(2 * Math.Max(0, top.Height - height)));
            }
        }

        return [.. ends.Chunk(2).Select(pair => new Interval(pair[0].Best, pair[1].Best))];
    }

    private End Begin(int axis, double limit) => new(
        axis,
        top.Point[axis],
        limit,
        top.Hill.Inflation(axis) > Confounded ? double.PositiveInfinity : Interval.Z * top.Hill.StandardError(axis));

    /// <summary>The hill's own top may lie a little beside the one that was found, so only its slant is used.</summary>
    private double[] PointOf(End end)
    {
        double[] Ridge(double at) =>
            top.Hill.Top(
                [.. axes.Select((axis, i) => i == end.Axis ? new Interval(at, at) : new(axis.Lowest, axis.Highest))]);
        (double[] far, double[] near) = (Ridge(end.At), Ridge(top.Point[end.Axis]));
        return [.. axes.Select((axis, i) => axis.Within(top.Point[i] - near[i] + far[i]))];
    }

    /// <summary>The search for one end. The root of twice the fall grows about in proportion to the distance.</summary>
    private sealed class End(int axis, double from, double limit, double guess)
    {
        private readonly double room = Math.Abs(limit - from);
        private (double Distance, double Root) inside = (0, 0);
        private (double Distance, double Root)? outside;
        private double distance = guess;

        public int Axis => axis;

        public bool IsFound { get; private set; } = from == limit || double.IsInfinity(guess);

        /// <summary>Where to look next.</summary>
        public double At => distance >= room ? limit : from + Math.CopySign(distance, limit - from);

        public double Best => IsFound || outside is not null ? At : limit;

        /// <summary>Takes the root at <see cref="At"/>, or NaN.</summary>
        public void See(double root)
        {
            distance = Math.Min(distance, room);
            bool isInside = root < Interval.Z;
            IsFound = Math.Abs(root - Interval.Z) < Near || (isInside && distance == room);
            (inside, outside) = isInside ? ((distance, root), outside) : (inside, (distance, root));
            if (outside is not { } far)
            {
                distance *= Math.Min(MostGrowth, Interval.Z / root);
                return;
            }

            // A likelihood may plunge near a limit, which would hold a straight line to the inner point.
            double part = double.IsNaN(far.Root) ? 0.5 : (Interval.Z - inside.Root) / (far.Root - inside.Root);
            distance = inside.Distance + ((IsFound ? part : Math.Max(0.2, part)) * (far.Distance - inside.Distance));
        }
    }
}
