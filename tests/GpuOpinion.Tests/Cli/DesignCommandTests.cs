namespace GpuOpinion.Tests;

public class DesignCommandTests : Scratch
{
    private const string Small = "--agents 50 --runs 10 --backend cpu";

    [Fact]
    [Trait("Length", "Long")]
    public void ADesignIsShardedAndMergedAndItsRowsMayGiveAnOptionItsUse()
    {
        Write("d.csv", "model,mu\nparticle,0.4\nhybrid,0.5\nhybrid,0.6\n");
        string sweep = $"sweep --design d.csv --theta 0.3 {Small}";
        string printed = Tool.Run(Root, $"{sweep} --out whole").Expect(0).Out;
        Assert.Contains("hybrid    0.6", printed, StringComparison.Ordinal);
        Tool.Run(Root, $"{sweep} --shard 0/2 --out a").Expect(0);
        Tool.Run(Root, $"{sweep} --shard 1/2 --out b").Expect(0);
        Assert.Equal(3, (int)Tool.Run(Root, "merge b a --out m --json").Json["point_count"]);
        Assert.Equal(Read("whole/runs.csv"), Read("m/runs.csv"));
        Tool.Run(Root, $"{sweep.Replace("0.3", "0.4")} --out whole --resume").Expect(2, "checksum of the points");
        Tool.Run(Root, $"{sweep} --cells 20").Expect(2, "every row", "cells");
        Tool.Run(Root, $"{sweep} --vary alpha=1,2").Expect(2, "either --vary or --design");
    }

    [Fact]
    public void AGridOfHundredsOfPointsGetsHeatMapsAndStaysOffTheTerminal()
    {
        Outcome outcome = Tool.Run(Root, $"sweep --vary mu=0.1:1:12 --vary alpha=1:8:10 --compact {Small} --out a");
        Assert.InRange(outcome.Expect(0).Out.Count(c => c == '\n'), 1, 6);
        Assert.Contains("<image", Read("a/sweep.svg"), StringComparison.Ordinal);
        Assert.Equal(1 + 1200, File.ReadAllLines(At("a/runs.csv")).Length);
    }
}
