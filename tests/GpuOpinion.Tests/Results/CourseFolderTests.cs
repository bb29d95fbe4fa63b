using GpuOpinion.Statistics;

namespace GpuOpinion.Tests;

public class CourseFolderTests : Scratch
{
    private static readonly Scenario Race = Tiny.Set(Campaigned);
    private static readonly string[] Tables = ["runs.csv", "gaps.csv", "course.csv", "histogram.csv"];

    [Theory]
    [InlineData("runs.csv")]
    [InlineData("gaps.csv")]
    public void ATornTableResumesToTheSameBytes(string torn)
    {
        using Engine engine = Cpu();
        ResultFolder.Run(engine, Race, Out("whole"));
        ResultFolder.Run(engine, Race with { Runs = 12 }, Out("part"));
        Write($"part/{torn}", Read($"part/{torn}")[..^150]);
        AssertRefused(() => ResultFolder.Read(At("part")), torn, "--resume");
        ResultFolder.Run(engine, Race, Out("part", OutputMode.Resume));
        Assert.All(Tables, name => Assert.Equal(Read($"whole/{name}"), Read($"part/{name}")));
        Assert.Equal(Outcomes(Simulate(Race)), Outcomes(ResultFolder.Read(At("part"))));
        Assert.Equal(Race, ResultFolder.Read(At("part")).Scenario);
        Assert.StartsWith("run,vote,poll_1,poll_2\n", Read("part/runs.csv"), StringComparison.Ordinal);
        Assert.Contains("course.png", Names("part"));
    }

    [Fact]
    public void ShardsMergeIntoTheSameCourse()
    {
        using Engine engine = Cpu();
        ResultFolder.Run(engine, Race, Out("whole"));
        ResultFolder.Run(engine, Race, Out("0", shard: new Shard(0, 2)));
        ResultFolder.Run(engine, Race, Out("1", shard: new Shard(1, 2)));
        ResultFolder.Merge(engine, [At("1"), At("0")], Out("merged"));
        Assert.All(Tables, name => Assert.Equal(Read($"whole/{name}"), Read($"merged/{name}")));
        Scenario quiet = Race with { Campaigns = [] };
        AssertRefused(() => ResultFolder.Run(engine, quiet, Out("whole", OutputMode.Resume)), "campaign");
    }

    [Fact]
    public void QuantilesKeepTheirGrainOnceValuesAreTooMany()
    {
        var counts = new ValueCounts(2048);
        foreach (int i in Enumerable.Range(0, 100_000))
        {
            counts.Add((i * 7919L % 100_000 / 100_000.0) - 0.3);
        }

        Assert.InRange(counts.Sorted().Length, 512, 2048);
        Assert.All(counts.Quantiles(counts.Sorted()), pair => Assert.Equal(pair.Key - 0.3, pair.Value, 1.0 / 512));
        Assert.Equal(69_999, (int)Math.Round(counts.PositiveShare * counts.Count));
    }
}
