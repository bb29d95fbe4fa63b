using MathNet.Numerics.Statistics;

namespace GpuOpinion.Tests;

public class GroupCommandTests : Scratch
{
    private const string Small = "--groups-file g.csv --agents 200 --time-nodes 21 --runs 40 --backend cpu";

    public GroupCommandTests() => Write("g.csv", "name,share,seats,initial-lead,mu\na,1,3,0.1,0.4\nb,1,2,-0.1,\n");

    [Theory]
    [InlineData("run --initial-lead 0.3 --mu 0.3")]
    [InlineData("sweep --vary initial-lead=0,0.3 --vary mu=0.3,0.5")]
    [InlineData("sweep --design d.csv")]
    public void ASettingThatEveryGroupOverridesDrawsAWarning(string command)
    {
        Write("d.csv", "initial-lead,mu\n0,0.3\n0.3,0.5\n");
        string said = Tool.Run(Root, $"{command} {Small}").Expect(0).Error;
        Assert.Equal(
            "warning: initial-lead: every group has its own, so this one does nothing.",
            Assert.Single(said.Split('\n'), line => line.StartsWith("warning", StringComparison.Ordinal)));
    }

    [Fact]
    public void SeatsAreComparedAsAPartOfAllSeats()
    {
        Tool.Run(Root, $"run {Small} --out a").Expect(0);
        VoteSample seats = new VoteFile(At("a")) { Column = "seats" }.Read();
        Assert.Equal(ResultFolder.Read(At("a")).Seats.Select(margin => margin / 5), seats);
        Assert.True(seats.StandardDeviation() > 0);
        string printed = Tool.Run(Root, "compare a a/runs.csv --column seats").Expect(0).Out;
        Assert.Contains("W1 = 0.00", printed, StringComparison.Ordinal);
    }
}
