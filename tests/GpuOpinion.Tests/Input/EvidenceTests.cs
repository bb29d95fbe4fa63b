using CsCheck;

namespace GpuOpinion.Tests;

/// <summary>Tables are read by what they hold, and what is left out is reported.</summary>
public class EvidenceTests : Scratch
{
    private static readonly string[] Words = ["Total", "Average", "North", "Gesamt", "all", "Sum", "England", "x"];

    [Theory]
    [InlineData("refusal-code.csv", "q", "1:4", null, 7 / 19.0, "")]
    [InlineData("refusal-code.csv", "q", "-1:4", null, 0.7, "the scale is 1:4")]
    [InlineData("ess-codes.csv", "q", "1:5", null, 11 / 18.0, "")]
    [InlineData("ess-codes.csv", "q", "1:8", null, 6 / 19.0, "the scale is 1:5")]
    [InlineData("toplines.csv", "answer", "No,Yes", null, 0.5, "each answer once, beside numbers that are not used")]
    [InlineData("toplines.csv", "answer", "No,Yes", "Total", 0.62, "")]
    [InlineData("votes.csv", "answer", "No,Yes", null, 0.5, "not used (votes)")]
    [InlineData("labelled-ends.csv", "q", "1:7", null, 22 / 65.0, "nobody is on the ends")]
    [InlineData("stray-quote.tsv", "q", "No,Yes", null, 1 / 3.0, "line 3: a quote opens here")]
    [InlineData("weight-name.csv", "q", "1:5", null, 1 / 3.0, "--initial-weight WTSSALL")]
    [InlineData("heading-line-break.csv", "support", "No,Yes", null, 0.75, "")]
    [InlineData("average-is-a-category.csv", "q", "No,Yes", null, 2 / 3.0, "")]
    [InlineData("decomposed-accents.csv", "q", "Défavorable,Favorable", null, 1 / 3.0, "")]
    [InlineData("spss-null-weight.csv", "q", "1:5", "weight", 0.75, "no weight: 1")]
    [InlineData("backslash-quote.csv", "q", "No,Yes", null, 2 / 3.0, "")]
    public void AnAwkwardSurveyIsReadRightlyOrDrawsAWarning(
        string name, string column, string scale, string weight, double yes, string warning)
    {
        StartReading start = new StartFile(Awkward(name)) { Column = column, Scale = scale, Weight = weight }.Read();
        Assert.Equal(yes, start.Yes, 1e-12);
        AssertWarned(warning, start.Warnings);
    }

    [Theory]
    [InlineData("refusal-code.csv", "--initial-scale 1:4")]
    [InlineData("ess-codes.csv", "--initial-scale 1:5")]
    public void TheScaleThatIsOfferedLeavesCodesOut(string name, string offer) =>
        AssertRefused(() => new StartFile(Awkward(name)) { Column = "q" }.Read(), offer);

    [Theory]
    [InlineData("0:97", "The scale may be 0:100")]
    [InlineData("0:100", "")]
    public void AThermometerEndsAtARoundNumber(string scale, string warning)
    {
        IEnumerable<int> answers = Enumerable.Range(0, 200).Select(i => i % 10 * 10).Concat([3, 27, 97]);
        var file = new StartFile(Write("t.csv", "q\n" + string.Join('\n', answers))) { Column = "q", Scale = scale };
        AssertWarned(warning, file.Read().Warnings);
    }

    [Theory]
    [InlineData("national-row.csv", "North,South", "'Whole country' sums up")]
    [InlineData("hash-names.csv", "At large", "lines 2, 3: this looks like a row")]
    [InlineData("average-group.csv", "Low,Average,High", "")]
    [InlineData("cp1251-names.csv", "Ñåâåð,Þã", "Windows-1252")]
    public void AnAwkwardTableOfGroupsIsReadRightlyOrDrawsAWarning(string name, string groups, string warning)
    {
        Scenario scenario = new Scenario().With("groups-file", Awkward(name));
        Assert.Equal(groups, string.Join(',', scenario.Groups.Select(group => group.Name)));
        AssertWarned(warning, [.. scenario.Origin.Warnings]);
    }

    [Theory]
    [InlineData("name,share\nTotal,50\nRest,50", 2, "")]
    [InlineData("name,share\nA,50\nB,30\nC,20", 3, "")]
    [InlineData("name,share\nTotal,41\nB,30\nC,20", 3, "")]
    [InlineData("name,share\nA,2\nB,1\nC,1", 3, "as large as all the others")]
    [InlineData("name,size\na,31417\nb,27183\nWales,58600\nc,14142\nd,17321\nFife,31463\nUK,90063", 4, "sums up")]
    public void ARowIsATotalOnlyIfItAddsUp(string text, int groups, string warning)
    {
        Scenario scenario = new Scenario().With("groups-file", Write("g.csv", text));
        Assert.Equal(groups, scenario.Groups.Count);
        AssertWarned(warning, [.. scenario.Origin.Warnings]);
    }

    [Fact]
    public void ATableOfDistrictsKeepsItsOwnHeadings()
    {
        string lacking = Awkward("wrong-missing-column.csv");
        AssertRefused(() => Tiny.With("groups-file", lacking), "column 'share'", "--groups-columns");
        string unused = string.Concat(Enumerable.Range(0, 30).Select(i => Invariant($",extra {i}")));
        string file = Write("g.csv", $"Name,Seat,\"Voters, 2024\",MPs{unused}\nx,Ayr,70,2\ny,Bath,50,1");
        Scenario scenario = Tiny.With("groups-columns", "name=Seat,share=Voters, 2024,seats=MPs")
            .With("groups-file", file);
        Assert.Equal([new("Ayr", 70) { Seats = 2 }, new("Bath", 50) { Seats = 1 }], scenario.Groups);
        Assert.Contains("extra 0", Assert.Single(scenario.Origin.Warnings), StringComparison.Ordinal);
        AssertRefused(() => Tiny.With("groups-columns", "nam=Seat"), "Did you mean 'name'");
    }

    [Fact]
    public void NeitherOrderNorNamesDecideWhichRowIsTheTotal() => Assert.All(
        Gen.Select(Gen.Int[1001, 99_999].ArrayUnique[2, 7], Gen.Shuffle(Words), Gen.Bool, Gen.Int).Seeded(300),
        sample =>
        {
            (int[] sizes, string[] names, bool hasTotal, int seed) = sample;
            string[] rows = [.. sizes.Concat(hasTotal ? [sizes.Sum()] : []).Zip(names, (n, name) => $"{name},{n}")];
            new Random(seed).Shuffle(rows);
            Scenario scenario = Tiny.With("groups-file", Write("g.csv", "name,share\n" + string.Join('\n', rows)));
            Assert.Equal(sizes.Order(), scenario.Groups.Select(group => (int)group.Share).Order());
            Assert.Equal(hasTotal, scenario.Origin.Warnings.Any());
        });

    [Fact]
    public void ACleanSurveyReadsTheSameInAnyOrderAndUnderAnyLabels() => Assert.All(
        Gen.Select(Gen.Select(Gen.Int[1, 5], Gen.Int[18, 90]).Array[20, 60], Gen.Int[0, 2], Gen.Int).Seeded(300),
        sample =>
        {
            ((int Answer, int Age)[] people, int labels, int seed) = sample;
            people = [.. people, (1, 30), (2, 40), (3, 50), (4, 60), (5, 70)];
            var random = new Random(seed);
            random.Shuffle(people);
            string Label(int row) => labels == 0 ? $"{row}" : labels == 1 ? $"{random.Next()}" : Words[row % 8];
            IEnumerable<string> rows = people.Select((one, row) => $"{Label(row)},{one.Age},{one.Answer}");
            string file = Write("s.csv", "id,age,q\n" + string.Join('\n', rows));
            StartReading start = new StartFile(file) { Column = "q", Scale = "1:5" }.Read();
            Assert.Equal(people.Average(one => Math.Sign(one.Answer - 3)), start.Lead, 1e-12);
            Assert.Empty(start.Warnings);
        });

    private static string Awkward(string name) => DataFile("awkward/" + name);

    private static void AssertWarned(string expected, IReadOnlyList<string> warnings)
    {
        Assert.True(expected == "" == (warnings.Count == 0), string.Join('\n', warnings));
        Assert.Contains(expected, string.Concat(warnings), StringComparison.Ordinal);
    }
}
