using System.Numerics;
using GpuOpinion.Kernels;

namespace GpuOpinion.Planning;

/// <summary>A plan in single precision, laid out for the fast back ends. The CPU and the kernels read the same one.</summary>
internal sealed class CompiledPlan
{
    /// <summary>Floats past the end of the table and of a run's state that a vector look-up may read and ignore.</summary>
    public const int Slack = 64;

    private readonly List<float> table = [];
    private readonly Plan plan;

    public CompiledPlan(Plan plan)
    {
        this.plan = plan;
        Scenario s = plan.Scenario;
        Constants = new KernelPlan
        {
            SeedLow = (int)s.Seed,
            SeedHigh = (int)(s.Seed >> 32),
            Steps = plan.Steps,
            RandomStart = s.Initial == Placement.Random ? 1 : 0,
            PerAgent = (float)(1.0 / s.Agents),
            Compromise = (float)(s.Alpha * plan.TimeStep),
            Polls = AddPolls(),
            Grid = AddGrid(),
            Agents = plan.IsFluctuating ? default : AddAgents(),
        };
        Table = [.. table, .. new float[Slack]];
    }

    public Plan Plan => plan;

    public KernelPlan Constants { get; }

    public float[] Table { get; }

    /// <summary>The agents of a run, padding included.</summary>
    public int PaddedAgents => Constants.Agents.Count + Constants.Agents.Padding;

    /// <summary>The floats that a run keeps between steps, apart from its agents: polls, then the density.</summary>
    public int KeptState => Constants.Grid.At(StateRow.Flux);

    /// <summary>Those and the floats that it needs within a step.</summary>
    public int WorkingState => plan.IsFluctuating ? KeptState : Constants.Grid.At(StateRow.ShiftSlope) + Constants.Grid.Stride;

    public int Tallies => Tally.FirstPoll + Constants.Polls.Count;

    public static int RoundUp(int value, int multiple) => (value + multiple - 1) / multiple * multiple;

    /// <summary>Turns a run's tallies into its row of <see cref="Plan.Columns"/>.</summary>
    public void ToOutcomes(ReadOnlySpan<int> tallies, Span<double> row)
    {
        double whole = plan.IsFluctuating ? FixedPoint.ShareUnit : plan.Scenario.Agents;
        int column = 0;
        for (int tally = 0; tally < Tallies; tally++)
        {
            if (tally != Tally.DensityVote || plan.Scenario.HasDensity)
            {
                row[column++] = Math.Clamp(tallies[tally] / (tally == Tally.DensityVote ? FixedPoint.ShareUnit : whole), -1, 1);
            }
        }
    }

    /// <summary>The density f, from a run's kept state.</summary>
    public double[] ToDensity(ReadOnlySpan<float> state) =>
        Array.ConvertAll(state.Slice(Constants.Grid.StateAt, plan.GridSize).ToArray(), f => plan.IsFluctuating ? f / plan.Spacing : f);

    /// <summary>Appends a row on a vector boundary, and returns where it lies.</summary>
    private int Add(IEnumerable<float> row)
    {
        table.AddRange(new float[RoundUp(table.Count, AgentTiles.Width) - table.Count]);
        int at = table.Count;
        table.AddRange(row);
        return at;
    }

    private PollPlan AddPolls()
    {
        Scenario s = plan.Scenario;
        int span = 0;
        while (s.Polls.Count > 0 && span < plan.Steps && plan.PollWeight(span) > 0)
        {
            span++;
        }

        return new PollPlan
        {
            Count = s.Polls.Count,
            StepsAt = Add(plan.PollSteps.Append(plan.End).Select(BitConverter.Int32BitsToSingle)),
            WeightsAt = Add(Enumerable.Range(0, span).Select(since => (float)(s.PollStrength * plan.PollWeight(since))).Append(0)),
            Span = span,
            Exponent = (float)s.Nu,
            Undecided = Math.Min((float)s.Undecided, MathF.BitDecrement(1)),
            Drag = s.PollBias == PollBias.Drag ? 1 : 0,
        };
    }

    private GridPlan AddGrid()
    {
        Scenario s = plan.Scenario;
        int stride = plan.GridSize == 0 ? 0 : RoundUp(plan.GridSize, AgentTiles.Width) + AgentTiles.Width;
        IEnumerable<Func<int, double>> rows = plan.IsFluctuating
            ? Enum.GetValues<CellRow>().Select(row => GridRows.Of(plan, row))
            : Enum.GetValues<NodeRow>().Select(row => GridRows.Of(plan, row));
        return new GridPlan
        {
            Count = plan.GridSize,
            Stride = stride,
            RowsAt = Add(rows.SelectMany(row => Enumerable.Range(0, stride).Select(j => j < plan.GridSize ? (float)row(j) : 0))),

            // At least one zero lies between the polls and the density, as the ghost before its first node.
            StateAt = RoundUp(s.Polls.Count + 1, AgentTiles.Width),
            Central = s.Scheme == Scheme.Central ? 1 : 0,
            Guides = s.Model == Model.Hybrid ? 1 : 0,
            Spacing = (float)plan.Spacing,
            PerSpacing = (float)(1 / plan.Spacing),
            DiffusionNumber = (float)plan.DiffusionNumber,
            LargestLever = (float)Enumerable.Range(0, plan.GridSize)
                .Select(j => plan.Position(j)).Select(w => plan.Propensity(w) * Math.Abs(w)).DefaultIfEmpty().Max(),
        };
    }

    private AgentPlan AddAgents()
    {
        Scenario s = plan.Scenario;
        int count = (int)s.Agents, rows = s.Model == Model.Hybrid ? AgentTiles.HybridRows : AgentTiles.ParticleRows;
        double pull = s.Alpha * plan.TimeStep, theta = plan.Theta;
        float[] bins = StartRows();
        return new AgentPlan
        {
            Count = count,
            Padding = RoundUp(count, rows * AgentTiles.Width) - count,
            SumPull = (float)(theta * pull / (count - 1) / FixedPoint.OpinionUnit),
            DensityPull = (float)((1 - theta) * pull),
            TotalPull = (float)((theta * pull * count / (count - 1)) + ((1 - theta) * pull)),
            Noise = (float)Math.Sqrt(2 * s.Mu * plan.TimeStep),
            Delta = (float)s.Delta,
            ChoiceLimit = (int)Math.Round(theta * (1 << NoiseStream.ChoiceBits)),
            BinsAt = Add(bins),
            Bins = bins.Length / Enum.GetValues<StartRow>().Length,
        };
    }

    /// <summary>The <see cref="StartRow"/> rows, filled up to a power of two with bins that no position reaches.</summary>
    private float[] StartRows()
    {
        bool random = plan.Scenario.Initial == Placement.Random;
        int positions = random ? 1 << NoiseStream.StartBits : (int)plan.Scenario.Agents;
        double Level(int position) => random ? (position + 0.5) / positions : position / (positions - 1.0);
        var ranges = new List<(int First, int Last)>();
        for (int first = 0; first < positions; first = ranges[^1].Last + 1)
        {
            int bin = plan.Start.BinOf(Level(first)), last = first;
            for (int jump = 1 << 29; jump > 0; jump >>= 1)
            {
                last += last + jump < positions && plan.Start.BinOf(Level(last + jump)) == bin ? jump : 0;
            }

            ranges.Add((first, last));
        }

        int length = (int)BitOperations.RoundUpToPowerOf2((uint)ranges.Count);
        IEnumerable<float> Row(Func<(int First, int Last), float> entry, float filler) =>
            ranges.Select(entry).Concat(Enumerable.Repeat(filler, length - ranges.Count));
        float unreached = BitConverter.Int32BitsToSingle(1 << NoiseStream.StartBits);
        return
        [
            .. Row(range => BitConverter.Int32BitsToSingle(range.First), unreached),
            .. Row(range => BitConverter.Int32BitsToSingle(range.Last), unreached),
            .. Row(range => (float)plan.Start.Quantile(Level(range.First)), 0),
            .. Row(range => (float)plan.Start.Quantile(Level(range.Last)), 0),
        ];
    }
}
