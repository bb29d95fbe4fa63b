using GpuOpinion.Designs;

namespace GpuOpinion.Tests;

public class SharedCheckTests : Scratch
{
    private static readonly Scenario Town =
        new Scenario().Set("model=fluctuating agents=1e5 initial-lead=0.001 time-nodes=51 runs=100");

    [Theory]
    [InlineData("mu=0.52 seed=9", true)]
    [InlineData("mu=0.9", false)]
    [InlineData("initial-lead=-0.001", false)]
    [InlineData("time-nodes=52", false)]
    [InlineData("polls=0.101", false)]
    [InlineData("cells=42", false)]
    public void NeighboursHaveLikeStrengthsAndTheSameStepsAndEvents(string settings, bool areNeighbours)
    {
        var checks = new SharedChecks(new EngineOptions());
        var other = checks.KeyOf(Planner.Checked(Town.Set(settings)));
        Assert.Equal(areNeighbours, checks.KeyOf(Planner.Checked(Town)) == other);
    }

    [Fact]
    public void ShardsThatLackTheFirstNeighbourGiveTheBytesOfOneJob()
    {
        var design = Design.FromAxes(Town, [SweepAxis.Parse("mu=0.5:0.55:6")]);
        using Engine two = Cpu();
        using Engine one = Cpu(1);
        design.Run(two, Out("whole"));
        Assert.All([0, 1], i => design.Run(one, Out(Invariant($"{i}")) with { Shard = new Shard(i, 2) }));
        Design.Merge(one, [At("0"), At("1")], Out("merged"));
        Assert.Equal(Read("whole/sweep.csv"), Read("merged/sweep.csv"));
    }

    /// <summary>Both points are neighbours. Yes surely loses at the first, and the step decides the second.</summary>
    [Fact]
    public void APointInDoubtHasACheckOfItsOwn()
    {
        Scenario race = new Scenario()
            .Set("time=2 polls=none initial-lead=-0.1 campaign=1.5:2:1.12 increments=discrete agents=3e4 runs=100");
        using Engine engine = Cpu();
        var strengths = SweepAxis.Parse("campaign-1-strength=1.01,1.12");
        DesignSummary design = Design.FromAxes(race, [strengths]).Run(engine, Out("a"));
        Assert.Equal([0, 1], design.Report.Rows.Select(row => row.Statistic("yes_in_doubt")));
        Assert.Equal(engine.Run(race).Summary.YesChanceInterval.High, design.Report.Rows[1].Statistic("yes_high"));
    }
}
