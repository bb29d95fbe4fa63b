using System.Text;
using CsCheck;

namespace GpuOpinion.Tests;

public class SurveyTests : Scratch
{
    private const string Respondents = "id,answer,weight\n1,2,0.8\n2,5,1.1\n3,3,1.0\n4,NA,0.9\n5,4,1.2\n";
    private const string Toplines = "answer,share\nyes,44\nno,42\nundecided,14\n";

    [Fact]
    public void WholePointsBecomeEqualBins()
    {
        StartReading start = Start(Respondents, "answer", "1:5", "weight");
        Assert.Equal([new(-0.6, -0.2, 0.8), new(-0.2, 0.2, 1), new(0.2, 0.6, 1.2), new(0.6, 1, 1.1)], start.Bins);
        Assert.Equal((4, 1), (start.Answers, start.Skipped["NA"]));
        Assert.Equal(1.5 / 4.1, start.Lead, 1e-15);
        Assert.Equal(1 / 4.1, start.Middle, 1e-15);
    }

    [Fact]
    public void ADescendingScaleMirrorsTheStart() => Assert.Equal(
        Start(Respondents, "answer", "1:5", "weight").Bins.Select(b => new OpinionBin(-b.To, -b.From, b.Share))
            .Reverse(),
        Start(Respondents, "answer", "5:1", "weight").Bins);

    [Theory]
    [InlineData(Toplines, "answer", "No,Undecided,Yes", "share", 0.02, "")]
    [InlineData(Toplines, "ANSWER", "no, undecided, yes", null, 0.02, "taken for their weights")]
    [InlineData(Toplines + "Total,100", "answer", "No,Undecided,Yes", "share", 0.02, "'Total' sums up")]
    [InlineData(Toplines, "answer", "No,Undecidd,Yes", "share", 2 / 86.0, "Did you mean 'undecided'?")]
    [InlineData(Respondents, "answer", "1:5", null, 0.25, "--initial-weight weight")]
    [InlineData("q\n1\n2.0\n1\n1", "q", "2,3,1", null, 0.5, "")]
    [InlineData("q\n1\n0\n1\n1", null, "0:1", null, 0.5, "")]
    [InlineData("q\n-0.3\n0.001\n1\n0.2", "q", null, null, 0.5, "")]
    [InlineData("q\n40%\n60%\n100%\n70%", "q", "0:100", null, 0.5, "")]
    [InlineData("q\n\"Yes, surely\"\nDon’t know", "q", "No,Don't know,\"Yes, surely\"", null, 0.5, "")]
    [InlineData("id,q\n1,1\n2,7\n3,7\n4,7\nMean,5.5", "q", "1:7", null, 0.5, "left out")]
    [InlineData("q\n1 - never\n7\n7\n7\n7\n7\n7\n7\n7\n7\n7\n7", "q", "1:7", null, 1, "no plain number")]
    [InlineData("from,to,count\n-1,0,450\n0,1,550", null, null, "count", 0.1, "")]
    [InlineData("from,to,share\n0,0.5,60\n0.5,1,40", null, "0:1", null, -0.2, "")]
    [InlineData("from,to,share\n0,5,60\n5,10,40", null, "10:0", null, 0.2, "")]
    [InlineData("from,to,share\n-0.5,-0.5,42\n0,0,14\n0.5,0.5,44", null, "-1:1", null, 0.02, "")]
    public void EachKindOfFileGivesItsLead(
        string text, string column, string scale, string weight, double lead, string warning)
    {
        StartReading start = Start(text, column, scale, weight);
        (double no, double yes) = Starts.Bins.Sides(start.Bins);
        Assert.Equal(lead, start.Lead, 1e-14);
        Assert.Equal(lead, yes - no, 1e-14);
        Assert.Equal(warning == "", start.Warnings.Count == 0);
        Assert.Contains(warning, string.Concat(start.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void MissingAnswersAndCodesAreCountedByKind()
    {
        StartReading start = Start("id,q,w\n1,,1\n2,.,1\n3,99,1\n4,-8,1\n5,99,1\n6,3,NA\n7,3,2\n8", "q", "1:7", "w");
        Assert.Equal(
            new Dictionary<string, long>
            {
                ["empty"] = 2,
                ["."] = 1,
                ["99"] = 2,
                ["-8"] = 1,
                ["no weight"] = 1,
            }, start.Skipped);
        Assert.Contains("88% of the rows", Assert.Single(start.Warnings), StringComparison.Ordinal);
        Assert.EndsWith(
            "; 7 skipped (empty: 2, 99: 2, .: 1, -8: 1, no weight: 1)",
            start.ToString(),
            StringComparison.Ordinal);
    }

    [Fact]
    public void OtherNumbersKeepTheirSidesAndTheirMean() =>
        Assert.All(Gen.Int[0, 1000].Array[1, 40].Seeded(200), tenths =>
    {
        double[] answers = [.. tenths.Select(tenth => tenth / 10.0), 33.3];
        StartReading start = Start("q\n" + string.Join('\n', answers.Select(Input.Numbers.Show)), "q", "0:100");
        (double no, double yes) = Starts.Bins.Sides(start.Bins);
        Assert.Equal(answers.Average(answer => Math.Sign(answer - 50)), yes - no, 1e-12);

        // No answer moves by more than half of a bin of 0.01.
        double mean = start.Bins.Sum(b => b.Share * (b.From + b.To) / 2) / answers.Length;
        Assert.Equal((answers.Average() / 50) - 1, mean, 0.005);
    });

    [Fact]
    public void RespondentsAndTheirFrequencyTableReadTheSameHoweverTheyWereSaved()
    {
        string[] labels = ["Non", "Indécis", "Oui"];
        Gen<(int Point, long Weight)[]> anyRows = Gen.Select(Gen.Int[0, 2], Gen.Long[1, 9999]).Array[0, 15];
        Assert.All(Gen.Select(anyRows, TableStyle.Any, Gen.Bool).Seeded(600), sample =>
        {
            (int Point, long Weight)[] rows = [.. sample.Item1, (1, 2_000_000)];
            bool labelled = sample.Item3;
            (string text, Encoding encoding) = sample.Item2.Save(
                ["answer", "count"], rows.Select(
                    row => new object[] { labelled ? labels[row.Point] : row.Point + 1, row.Weight }));
            var file = new StartFile(Write("survey.csv", text, encoding)) { Column = "answer", Weight = "count" };
            StartReading start = (file with { Scale = labelled ? "non,INDÉCIS,oui" : "1:3" }).Read();
            Assert.Equal(
                rows.GroupBy(row => row.Point)
                    .OrderBy(same => same.Key)
                    .Select(same => (double)same.Sum(row => row.Weight)),
                start.Bins.Select(bin => bin.Share));
        });
    }

    [Theory]
    [InlineData(Respondents, null, null, null, "id, answer, weight", "--initial-column answer --initial-weight weight")]
    [InlineData(Toplines, null, null, null, "answer, share", "--initial-scale no,undecided,yes")]
    [InlineData("from,to,count\n-1,0,4", null, null, null, "from, to, count", "--initial-weight count")]
    [
        InlineData(
            "from,to,share\n0,0,4\n1,1,5", null, null, null, "equal", "--initial-column from --initial-weight share"),
    ]
    [InlineData("from,to,share\n0,5,4", null, "0:4", null, "line 2", "scale 0:4")]
    [InlineData("from,to,share\n0,1,4", null, "No,Yes", null, "initial-scale", "LOW:HIGH")]
    [InlineData(Respondents, "anser", "1:5", null, "no column 'anser'", "Did you mean 'answer'?")]
    [InlineData(Respondents, "answer", null, null, "initial-scale", "--initial-scale 2:5")]
    [InlineData(Respondents, "answer", "1:1", null, "initial-scale", "LOW:HIGH")]
    [InlineData(Respondents, "answer", "No,Yes,no", null, "initial-scale", "twice")]
    [InlineData(Respondents, "answer", "No,Yes", null, "no answer", "5 skipped")]
    [InlineData(Respondents, "answer", "1:5", "answer", "initial-weight", "column of the answers")]
    [InlineData("q,w\n1,-9", "q", "1:5", "w", "line 2", "weight")]
    [InlineData("q,w\n1,0", "q", "1:5", "w", "every weight", "0")]
    [InlineData("q,w\n1,40%\n5,60", "q", "1:5", "w", "line 3", "percent")]
    public void ARefusalSaysWhatToType(
        string text, string column, string scale, string weight, string cause, string remedy) =>
        AssertRefused(() => Start(text, column, scale, weight), cause, remedy);

    [Fact]
    public void TheKeysOfAScenarioComeInAnyOrderAndLeavePlainBins()
    {
        string survey = Write("case/poll.csv", Toplines);
        var expected = new Scenario { InitialBins = Start(Toplines, "answer", "No,Undecided,Yes", "share").Bins };
        string toml = "initial-file = 'poll.csv'\ninitial-scale = ['No', 'Undecided', 'Yes']\n"
            + "initial-column = 'answer'\ninitial-weight = 'share'";
        Scenario read = new Scenario().WithFile(Write("case/s.toml", toml));
        Assert.Equal((expected, expected.ToToml()), (read, read.ToToml()));
        Assert.Equal(
            expected,
            new Scenario().Set($"initial-column=answer initial-scale=no,undecided,yes initial-file={survey}"));
        Assert.Equal(44, read.With("initial-scale", "Yes,Undecided,No").InitialBins[0].Share);
        AssertRefused(() => new Scenario().With("initial-scale", "1:5").Validate(), "initial-scale", "initial-file");
    }

    [Fact]
    public void DoubtsAboutFilesAndStartsAreTheScenariosWarnings()
    {
        static string Only(Scenario scenario) => Assert.Single(scenario.Validate());
        string bins = Write("b.csv", "from\tto\tshare\n-1\t0\t950\n0\t1\t1,200");
        Scenario doubtful = new Scenario().With("initial-file", bins);
        Assert.Contains("thousands", Only(doubtful), StringComparison.Ordinal);
        Assert.Empty((doubtful with { InitialBins = Lopsided }).Validate());
        Assert.Contains("side of no", Only(new Scenario { InitialBins = [new(0, 1, 1)] }), StringComparison.Ordinal);
        Scenario empty = new Scenario().WithFile(Write("s.toml", "# none"));
        Assert.Contains("no settings", Only(empty), StringComparison.Ordinal);
        Assert.Contains("does nothing", Only(new Scenario { Polls = [0.1995] }), StringComparison.Ordinal);
        Assert.Empty(new Scenario { Polls = [0.198] }.Validate());
    }

    [Fact]
    [Trait("Length", "Long")]
    public void ArbitraryAnswersAreReadOrRefusedButNeverCrashTheReader() =>
        Assert.All(
            Gen.Select(Gen.String[Gen.Char["qw01-.,;'\"%e#\n\n \t"], 0, 30], Gen.Int[0, 7]).Seeded(2000), sample =>
        {
            (string text, int options) = sample;
            Exception error = Record.Exception(() => Start(
                (options > 3 ? "q,w\n" : "") + text, options % 2 == 0
                    ? "q"
                    : null, options % 4 < 2 ? "0:1" : null, options == 4 ? "w" : null));
            Assert.True(error is null or InputException, $"{text}\n{error}");
        });

    private StartReading Start(string text, string column, string scale, string weight = null) =>
        new StartFile(Write("survey.csv", text)) { Column = column, Scale = scale, Weight = weight }.Read();
}
