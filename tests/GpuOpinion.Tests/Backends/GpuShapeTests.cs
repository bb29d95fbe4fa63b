using GpuOpinion.Backends;
using GpuOpinion.Backends.Cpu;
using GpuOpinion.Backends.Gpu;
using GpuOpinion.Backends.Layouts;
using GpuOpinion.Ensembles;

namespace GpuOpinion.Tests;

/// <summary>How much a launch and a batch hold.</summary>
public class GpuShapeTests
{
    private const string Heavy = "model=fluctuating agents=1e7 cells=1024 confidence=0.3";

    private static readonly GpuBackend InSubSteps =
        BackendContract.Emulator(0, shape => shape with { SubStepsPerLaunch = 2 });

    private static GpuDevice Device => InSubSteps.Devices[0];

    [Fact]
    public void AStepOfManyLongSubStepsIsSplitAndStillFillsTheDevice()
    {
        Plan plan = Planner.Checked(new Scenario().Set(Heavy));
        GpuShape heavy = Layout.Of(plan).ShapeOn(Device, 10_000);
        Assert.InRange(heavy.SubStepsPerLaunch.Value, 1, GpuLoad.MostSubSteps(plan) / 100);
        Assert.True(heavy.Capacity >= 4 * heavy.Threads, $"{heavy}");
    }

    [Fact]
    public void ChecksAndTimingsTakeFewSubSteps()
    {
        Plan plan = Planner.Checked(new Scenario().Set(Heavy));
        Assert.True(plan.MostSubSteps.Total > 200);
        Assert.InRange(Brief.WithShortSteps(plan, 100).MostSubSteps.Total, 2, 9);
    }

    [Theory]
    [InlineData("")]
    [InlineData("groups=3 confidence=0.4")]
    public void LaunchesThatEndBetweenSubStepsGiveTheCpusBits(string more)
    {
        const string settings = "model=fluctuating agents=1e5 cells=24 mu=20 time-nodes=6 record=6 news=2 ";
        Plan plan = Planner.Checked(Tiny.Set(settings + "poll-sample=50 " + more));
        Assert.True(plan.DiffusionNumber > 4);
        using IRunner tested = Runner(InSubSteps, plan, 2);
        using IRunner cpu = Runner(new CpuBackend(1), plan);
        Assert.True(Deviation.Between(tested, cpu, plan, 2).Identical);
    }

    [Fact]
    public void ALongRecordDoesNotShrinkTheBatch()
    {
        Scenario recorded = Scenario.Preset("referendum") with { Record = 1001, TimeNodes = 1001 };
        var brief = new GpuLoad(StepWork: 1, RunsThatFill: 50_000, RunsForOnesTime: 50_000);
        Assert.Equal(50_000, brief.ShapeOn(Device, Layout.Of(Planner.Checked(recorded)).Compiled, 50_000).Capacity);
    }

    /// <summary>Two devices' batches each hold more than may wait for delivery.</summary>
    [Fact]
    public void HugeBatchesArriveInOrderAndInPieces()
    {
        const int Batch = 3 * Backends.Outcomes.Piece;
        Plan plan = Planner.Checked(Tiny with { Runs = 4 * Batch, Polls = [] });
        var votes = new List<double>();
        int longest = 0;
        void Deliver(double[] rows)
        {
            votes.AddRange(rows);
            longest = Math.Max(longest, rows.Length);
        }

        IRunner[] runners = [new Numbering(Batch), new Numbering(Batch)];
        new Scheduler(plan, 0, 4 * Batch, null, new ProgressScope(null, default)).Run(runners, Deliver);
        Assert.True(votes.SequenceEqual(Enumerable.Range(0, 4 * Batch).Select(run => (double)run)));
        Assert.Equal(Backends.Outcomes.Piece, longest);
    }

    [Fact]
    public void ABatchIsReadFromAnyOfItsRuns()
    {
        Plan plan = Planner.Checked(Tiny.Set("model=fluctuating agents=1e5 initial-sample=500 time-nodes=6"));
        foreach (IBackend backend in new IBackend[] { InSubSteps, new CpuBackend(1) })
        {
            using IRunner runner = Runner(backend, plan, 3);
            double[] all = new double[3 * plan.Columns.Count];
            double[] last = new double[plan.Columns.Count];
            runner.Begin(0, 3);
            runner.Advance(0, plan.End);
            runner.ReadOutcomes(all);
            runner.ReadOutcomes(last, inBatch: 2);
            Assert.Equal(all[^last.Length..], last);
            Assert.NotEqual(all[..last.Length], last);
        }
    }

    /// <summary>Each run's one outcome is its number.</summary>
    private sealed class Numbering(int capacity) : ForwardingRunner(null)
    {
        private int first;

        public override int Capacity => capacity;

        public override void Begin(int firstRun, int count) => first = firstRun;

        public override void Advance(int fromStep, int toStep)
        {
        }

        public override void ReadOutcomes(Span<double> rows, int inBatch)
        {
            for (int i = 0; i < rows.Length; i++)
            {
                rows[i] = first + inBatch + i;
            }
        }
    }
}
