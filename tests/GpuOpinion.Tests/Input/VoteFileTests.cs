using CsCheck;

namespace GpuOpinion.Tests;

public class VoteFileTests : Scratch
{
    [Theory]
    [InlineData("vote\n40.5%\n60%")]
    [InlineData("vote\n40.5\n60")]
    [InlineData("vote\n0.405\n0.6")]
    public void SharesBecomeExactMargins(string text)
    {
        VoteSample sample = (File(text) with { Unit = VoteUnit.Share }).Read();
        Assert.Equal([-0.19, 0.2], sample);
        Assert.Empty(sample.Warnings);
    }

    [Theory]
    [InlineData("\"run\"\t\"vote\"\n\"1\"\t0\t0.1\n\"2\"\t1\t-0.2")]
    [InlineData("\"vote\"\n\"1\" 0.1\n\"2\" -0.2")]
    [InlineData("'run'\t'vote'\n0\t0.1\n1\t-0.2")]
    [InlineData("The final vote of each run\nrun vote\n0 0.1\n1 -0.2")]
    [InlineData("# vote\n1.0e-01\n-2.0e-01")]
    [InlineData("#,vote\n1,0.1\n2,-0.2")]
    public void OtherProgramsTablesAreRead(string text)
    {
        VoteSample sample = File(text).Read();
        Assert.Equal([0.1, -0.2], sample);
        Assert.Empty(sample.Warnings);
    }

    [Theory]
    [InlineData("vote\n40%\n60%", 2, "--unit share")]
    [InlineData("vote\n0.4\n0.6", 2, "--unit share")]
    [InlineData("id,vote\n0,0\n1,1\n2,1", 3, "single respondents")]
    [InlineData("vote,count\n-0.1,3\n0.2,1", 2, "--weight count")]
    [InlineData("[run number],[step],vote\n1,0,0\n1,1,-0.3\n2,0,0", 3, "run numbers repeat")]
    [InlineData("id,vote\n1,0.1\n2,NA\n3,-0.3\n4,", 2, "2 skipped")]
    [InlineData("id,vote\n1,0.1\n2,-0.3\nTotal,-0.2", 2, "left out")]
    public void WhatLooksLikeSomethingElseRunsWithAWarning(string text, int votes, string warning)
    {
        VoteSample sample = File(text).Read();
        Assert.Equal(votes, sample.Count);
        Assert.Contains(warning, Assert.Single(sample.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void ADeclaredMarginAndOurOwnFoldersAreNotDoubted()
    {
        Assert.Empty((File("vote\n0.4\n0.6") with { Unit = VoteUnit.Margin }).Read().Warnings);
        using Engine engine = Cpu();
        ResultFolder.Run(engine, Tiny with { InitialBins = [new(-1, 0, 1), new(0, 1, 4)] }, Out("a"));
        Assert.Empty(new VoteFile(At("a/runs.csv")).Read().Warnings);
        Assert.Equal(ResultFolder.Read(At("a")).Polls[1], new VoteFile(At("a")) { Column = "poll_2" }.Read());
        AssertRefused(() => new VoteFile(At("a")) { Unit = VoteUnit.Share }.Read(), "margins");
    }

    [Fact]
    public void FaultsAreNamed()
    {
        AssertRefused(() => File("vote\n40.5").Read(), "line 2", "yes less no", "--unit share");
        AssertRefused(() => File("district,margin\nA,0.1").Read(), "district, margin", "--column");
        var shares = File("vote\n0.4\n-0.1") with { Unit = VoteUnit.Share };
        AssertRefused(() => shares.Read(), "line 3", "cannot be a share");
        AssertRefused(() => (File("vote\n40%\n60") with { Unit = VoteUnit.Share }).Read(), "line 3", "shares run");
        AssertRefused(() => (File("vote,count\n0.1,1") with { Weight = "cont" }).Read(), "Did you mean 'count'?");
        AssertRefused(() => (File("vote,count\n0.1,1e9") with { Weight = "count" }).Read(), "limit");
    }

    [Fact]
    public void CountsAndWeightsGiveTheDistanceOfTheirExpansion() =>
        Assert.All(Gen.Select(Gen.Int[-100, 100], Gen.Int[1, 9]).Array[2, 8].Seeded(20), rows =>
        {
            VoteSample Weighted(double unit) => (File(
                "vote,w\n"
                    + string.Concat(rows.Select(row => Invariant($"{row.Item1 / 100.0},{row.Item2 * unit}\n")))) with
            { Weight = "w" }).Read();
            double[] expanded = [.. rows.SelectMany(row => Enumerable.Repeat(row.Item1 / 100.0, row.Item2))];
            double[] other = [-0.3, 0, 0.5];
            var plain = Comparison.Of(expanded, other);
            Assert.Equal(plain.W1Interval, Comparison.Of(Weighted(1), other).W1Interval);
            Assert.Equal(plain.W1, Comparison.Of(Weighted(0.0625), other).W1, 1e-14);
            Assert.Equal(expanded.Average(), Weighted(0.0625).Mean, 1e-14);
        });

    [Fact]
    public void UnequalWeightsRaiseTheNoiseFloorToThatOfTheirEffectiveSize()
    {
        double[] votes = [.. Enumerable.Range(0, 1600).Select(i => (i / 800.0) - 1)];
        string rows = string.Concat(votes.Select((vote, i) => Invariant($"{vote},{(i % 4 == 0 ? 0.5 : 0)}\n")));
        VoteSample weighted = (File("vote,w\n" + rows) with { Weight = "w" }).Read();
        Assert.Equal(
            Comparison.Of([.. votes.Where((_, i) => i % 4 == 0)], votes).NoiseFloor,
            Comparison.Of(weighted, votes).NoiseFloor);
    }

    private VoteFile File(string text) => new(Write("votes.csv", text));
}
