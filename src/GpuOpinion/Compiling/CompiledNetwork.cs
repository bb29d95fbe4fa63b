using System.Runtime.CompilerServices;
using GpuOpinion.Kernels;
using GpuOpinion.Planning;
using GpuOpinion.Starts;
using GpuOpinion.Statistics;

namespace GpuOpinion.Compiling;

/// <summary>A batch's values for each agent in turn, with the runs side by side.</summary>
internal readonly ref struct AgentRows(ReadOnlySpan<float> values, int stride, int firstInBatch, int runs)
{
    private readonly ReadOnlySpan<float> values = values;

    public int Runs => runs;

    public ReadOnlySpan<float> this[int agent] => values.Slice((agent * stride) + firstInBatch, runs);
}

/// <summary>A <see cref="NetworkPlan"/> for the fast back ends.</summary>
internal sealed class CompiledNetwork : CompiledPlan
{
    private readonly NetworkPlan plan;
    private readonly NetworkWords network;
    private readonly int startBins;

    /// <summary>For each group, the agents that take their start from it.</summary>
    private readonly int[] starters;

    public CompiledNetwork(NetworkPlan plan)
        : base(plan)
    {
        this.plan = plan;
        (int[] places, starters) = plan.EvenPlaces();
        network = new NetworkWords(plan, places);
        startBins = plan.Society.Groups.Max(group => StartRows.Length(plan, group));
        var table = new TableBuilder();
        KernelPlan constants = Common(table) with
        {
            Agents = new AgentConstants { Delta = (float)plan.Scenario.Delta, StartBins = startBins },
            Network = network.Constants,
        };
        constants = WithSociety(constants, new GroupTables(plan, table).Add(DensityAt), DensityAt);
        Constants = WithStart(constants, table, StartRows.Count * startBins);
        Table = table.ToArray();
    }

    public int Agents => plan.SimulatedAgents;

    public float[] Words => network.Words;

    /// <summary>
    /// The floats that a run needs for each agent: its opinion, its next one, and perhaps its anchor.
    /// </summary>
    public int Copies => 2 + network.Constants.IsAnchored;

    protected override double Whole => Agents;

    public override double[] ToDensity(ReadOnlySpan<float> state) => [];

    /// <summary>
    /// Fills in what some runs' tallies and rows lack, from their final opinions and their sums of squares.
    /// </summary>
    /// <param name="firstRun">The first of them.</param>
    /// <param name="tallies">Their tallies, run by run.</param>
    /// <param name="opinions">Their final opinions.</param>
    /// <param name="squares">What the kernels summed over each agent's ties at the vote.</param>
    /// <param name="rows">Gets their outcomes.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ToOutcomes(int firstRun, Span<int> tallies, AgentRows opinions, AgentRows squares, Span<double> rows)
    {
        (int runs, int width) = (opinions.Runs, plan.Columns.Count);
        (double[] sums, double[] sumsOfSquares, double[] disagreements) =
            (new double[runs], new double[runs], new double[runs]);
        int[] leads = new int[plan.Society.Groups.Count * runs];
        ReadOnlySpan<float> origins = opinions[0];
        for (int agent = 0; agent < Agents; agent++)
        {
            ReadOnlySpan<float> own = opinions[agent], ownSquares = squares[agent];
            int group =
                BitConverter.SingleToInt32Bits(Words[(agent * NetworkConstants.Entries) + (int)ListenerEntry.Group]);
            Span<int> ownLeads = leads.AsSpan(group * runs, runs);
            double weight = network.SquareWeights[agent];
            for (int run = 0; run < runs; run++)
            {
                // Measured from the first agent, so that a consensus has no variance.
                double w = (double)own[run] - origins[run];
                sums[run] += w;
                sumsOfSquares[run] += w * w;
                disagreements[run] += weight * ownSquares[run];
                ownLeads[run] += (own[run] > 0 ? 1 : 0) - (own[run] < 0 ? 1 : 0);
            }
        }

        for (int run = 0; run < runs; run++)
        {
            Span<int> own = tallies.Slice(run * Tallies, Tallies);
            Span<double> row = rows.Slice(run * width, width);
            for (int group = 0; group < plan.Society.Groups.Count; group++)
            {
                own[Constants.Society.VotesAt + group] = leads[(group * runs) + run];
            }

            ToOutcomes(firstRun + run, own, row);
            double mean = sums[run] / Agents;
            row[plan.Columns.Polarization!.Value] = Math.Clamp((sumsOfSquares[run] / Agents) - (mean * mean), 0, 1);
            row[plan.Columns.Disagreement!.Value] = Math.Min(4, disagreements[run]);
            if (plan.Columns.Agreement is { } agreement)
            {
                row[agreement] = Agreement(opinions, run);
            }
        }
    }

    public NodeSums ToNodeSums(AgentRows opinions)
    {
        var sums = new NodeSums(Agents) { Runs = opinions.Runs };
        for (int agent = 0; agent < Agents; agent++)
        {
            sums.Add(agent, opinions[agent]);
        }

        return sums;
    }

    protected override double WholeOf(GroupPlan group) => group.Size;

    /// <summary>It comes from the opinions, and has no tallies.</summary>
    protected override double ToAgreement(ReadOnlySpan<int> tallies) => double.NaN;

    protected override void WriteStart(GroupPlan group, StartDistribution start, Span<float> target) =>
        StartRows.Write(plan, start, Math.Max(1, starters[group.Number]), target);

    /// <summary>The share of all ordered pairs, tied or not, that lie within the bound.</summary>
    private double Agreement(AgentRows opinions, int run)
    {
        float[] sorted = new float[Agents];
        for (int agent = 0; agent < Agents; agent++)
        {
            sorted[agent] = opinions[agent][run];
        }

        Array.Sort(sorted);
        long pairs = 0;
        for (int high = 0, low = 0; high < Agents; high++)
        {
            while (sorted[high] - sorted[low] > network.Constants.Bound)
            {
                low++;
            }

            pairs += 1 + (2L * (high - low));
        }

        return pairs / Whole / Whole;
    }

    /// <summary>The groups' records. Their ties stand in for all contacts between them.</summary>
    private sealed class GroupTables(NetworkPlan plan, TableBuilder table) : SocietyTables(plan, table)
    {
        private readonly double timeStep = plan.TimeStep;

        /// <summary>For a state that is free from an index on. Also says where that then ends.</summary>
        public (SocietyConstants Constants, int End) Add(int stateAt) =>
            (Common(stateAt) with { Agents = Damped(new() { DriftsAt = stateAt }) }, stateAt + (2 * Groups));

        protected override IEnumerable<float> OwnEntries(GroupPlan group) =>
        [
            (float)(group.Openness * Math.Sqrt(2 * group.Mu * timeStep)),
            (float)(Compromise(group) * Scenario.NetworkShare),
            (float)(Compromise(group) * (1 - Scenario.NetworkShare) * Scenario.Agents / (Scenario.Agents - 1)),
            (float)(group.Openness * group.Anchoring * timeStep),
        ];
    }
}
