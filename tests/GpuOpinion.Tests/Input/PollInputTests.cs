using GpuOpinion.Scenarios;

namespace GpuOpinion.Tests;

public class PollInputTests : Scratch
{
    private const string Head = "date,pollster,sample,yes,no\n";
    private const string Usual =
        Head + "2016-06-01,A,1000,45,43\n2016-06-05,B,900,44,45\n2016-06-09,A,1100,46,42\n2016-06-12,C,800,43,44\n";

    [Theory]
    [InlineData("2016-06-23")]
    [InlineData("2016/6/23")]
    [InlineData("20160623")]
    [InlineData("2016-06-23T00:00:00")]
    [InlineData("2016-06-20 to 2016-06-23")]
    [InlineData("20–23 June 2016")]
    [InlineData("27 May-23 Jun")]
    [InlineData("Thursday 23rd of June, 2016")]
    [InlineData("June 20–23, 2016[4]")]
    [InlineData("23-Jun-16")]
    [InlineData("20.–23.6.2016")]
    [InlineData("6/23/16")]
    [InlineData("23/06/2016")]
    [InlineData("6/20 - 6/23")]
    [InlineData("42544")]
    public void ADateIsReadAsPeopleWriteIt(string date) =>
        Assert.Equal(
            new DateOnly(2016, 6, 23),
            Load($"date,year,sample,yes,no\n\"{date}\",2016,1000,45,43\n").RealPolls[0].Date);

    [Theory]
    [InlineData("3/25/12", 3, 1)]
    [InlineData("25/3/12", 1, 3)]
    public void AnOpenDateIsSettledByTheOtherRows(string other, int month, int day) =>
        Assert.Equal(
            new DateOnly(2012, month, day),
            Load($"{Head}3/1/12,A,900,45,43\n{other},A,900,45,43\n").RealPolls[0].Date);

    [Theory]
    [InlineData("0.45,0.43")]
    [InlineData("45,43")]
    [InlineData("45%,43%")]
    [InlineData("900,860")]
    public void SharesPercentagesAndCountsAreOnePoll(string sides) => Assert.Equal(
        new RealPoll(new(2016, 6, 1), 2000, 0.45, 0.43, "A"),
        Assert.Single(Load($"{Head}2016-06-01,A,\"2,000 (LV)\",{sides}\n").RealPolls));

    [Fact]
    public void ObviousHeadingsAreFoundAndConditionsMeetOneValueOfEachHeading()
    {
        const string table = "state,kind,startdate,End.Date,N_sample,Remain,Leave\n"
            + "a,lv,2016-06-01,2016-06-03,500,50,40\nb,lv,2016-06-01,2016-06-04,600,50,40\n"
            + "c,lv,2016-06-01,2016-06-05,700,50,40\na,rv,2016-06-01,2016-06-06,800,50,40\n";

        Scenario s = Load(table, "yes=remain,no=leave", "state=a\nstate=B\nkind=lv");

        Assert.Equal([(3, 500), (4, 600)], s.RealPolls.Select(poll => (poll.Date.Day, poll.Sample)));
        AssertRefused(() => Load(table, "yes=remain,no=leave"), "several races", "--polls-where");
        AssertRefused(() => Load(table), "--polls-columns yes=HEADING,no=HEADING");
        AssertRefused(() => Load(table, "yes=remain,no=leave", "state=d"), "no row", "state=d");
    }

    [Theory]
    [InlineData("2016-06-15,A,,45,43", 4, "line 6: there is no sample")]
    [InlineData("2016-06-15,A,n/a,45,43", 4, "line 6: there is no sample")]
    [InlineData("2016-06-15,A,900,45,0", 4, "nobody is on one of the sides")]
    [InlineData("2016-06-05,b,900,44,45", 4, "repeats an earlier poll")]
    [InlineData("2016-06-15,A,900,60,55", 4, "more than 102%")]
    [InlineData("2016-06-23,,33000000,48,52", 4, "taken for the result")]
    [InlineData("2016-06-15,A,900,74,14", 5, "far from all others")]
    [InlineData("2016-06-15,A,900,0.45,0.43", 5, "another unit")]
    public void ADoubtfulRowGetsItsMessage(string row, int kept, string message)
    {
        Plan plan = Planner.Checked(Load(Usual + row).With("vote-date", "2016-06-23"));

        Assert.Equal(kept, plan.Scenario.RealPolls.Count);
        Assert.Contains(message, Assert.Single(plan.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("3/1/12,A,900,45,43", "whether its day or its month comes first")]
    [InlineData("3/25/12,A,900,45,43\n3/1/12,A,900,45,43\n25/3/12,A,900,45,43", "all dates one way")]
    [InlineData("4 Sep,A,900,45,43", "has no year")]
    [InlineData("2015-02-29,A,900,45,43", "no such day")]
    [InlineData("soon,A,900,45,43", "no date that we can read")]
    [InlineData("2016-06-01,A,many,45,43", "sample is 'many'")]
    [InlineData("2016-06-01,A,900,-45,43", "yes is '-45'")]
    [InlineData("2016-06-01,A,,45,43", "1 without a sample")]
    public void ABadTableIsRefusedWithItsCause(string rows, string cause) =>
        AssertRefused(() => Load(Head + rows), cause);

    [Fact]
    public void TwentyThousandPollsAreTakenAndNoMore()
    {
        string most = Head + string.Concat(Enumerable.Range(0, 20_000).Select(i => $"2016-06-01,A,{500 + i},45,43\n"));

        Assert.Equal(20_000, Load(most).RealPolls.Count);
        AssertRefused(() => Load(most + "2016-06-02,A,500,45,43\n"), "line 20002", "limit of 20000");
    }

    [Fact]
    public void AScenarioKeepsItsPollsWithoutTheFile()
    {
        Scenario s = Load(Usual.Replace("C", "\"=C, \"\"the\"\" firm\"", StringComparison.Ordinal))
            .Set("vote-date=2016-06-23 campaign=2016-06-14:2016-06-20:0.01");
        File.Delete(At("p.csv"));

        Assert.Equal(s, ScenarioFile.Parse(s.ToToml(), "s.toml", Root, new Scenario()));
    }

    private Scenario Load(string table, string columns = "none", string where = "none")
    {
        (string Name, string Text)[] options =
            [("polls-file", Write("p.csv", table)), ("polls-columns", columns), ("polls-where", where)];
        return Origin.ReadFiles(
            options.Aggregate(Scenario.Preset("election"), (s, one) => Parameters.Find(one.Name).Set(s, one.Text)));
    }
}
