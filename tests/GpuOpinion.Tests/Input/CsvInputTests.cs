using System.Text;
using CsCheck;

namespace GpuOpinion.Tests;

public class CsvInputTests : Scratch
{
    [Fact]
    public void BinsReadTheSameHoweverTheyWereSaved()
    {
        Gen<decimal[][]> anyBins =
            Gen.Select(Gen.Int[-1000, 1000].ArrayUnique[2, 12], Gen.Int[1, 999].Array[6]).Select((edges, shares) =>
            edges.Order().Chunk(2).Where(pair => pair.Length == 2)
                .Select((pair, i) => new[] { pair[0] / 1000m, pair[1] / 1000m, shares[i] / 1000m }).ToArray());
        Assert.All(Gen.Select(anyBins, TableStyle.Any).Seeded(400), sample =>
        {
            (string text, Encoding encoding) = sample.Item2.Save(["from", "to", "share"], sample.Item1);
            Assert.Equal(
                sample.Item1.Select(row => new OpinionBin((double)row[0], (double)row[1], (double)row[2])),
                Bins(text, encoding));
        });
    }

    [Fact]
    public void VotesReadTheSameHoweverTheyWereSaved() =>
        Assert.All(Gen.Select(Gen.Int[-10_000, 10_000].Array[1, 20], TableStyle.Any).Seeded(400), sample =>
    {
        decimal[][] rows = [.. sample.Item1.Select(vote => new[] { vote / 10_000m })];
        (string text, Encoding encoding) = sample.Item2.Save(["vote"], rows);
        var read = ResultFolder.ReadVotes(Write("votes.csv", text, encoding));
        Assert.Equal(sample.Item1.Select(vote => vote / 10_000.0), read);
    });

    [Theory]
    [InlineData("from,to,share\n-1,0.2,1\n\n0,1,1", "line 4", "overlaps that of line 2")]
    [InlineData("from,to,share\n-1,0,-1", "line 2", "share is -1")]
    [InlineData("from,to,share\n-1,0,NaN", "line 2", "not a finite number")]
    [InlineData("from,to,share\n-1,0,1e999", "line 2", "not a finite number")]
    [InlineData("from,to,share\n# a note\n#DIV/0!,0,1\n0,1,1", "line 3", "not a finite number")]
    [InlineData("from,to,share\n-2,0,1", "line 2", "within -1 and 1")]
    [InlineData("from,to,share\n0.5,0.5,1", "line 2", "below")]
    [InlineData("from,to,share\n-1,0", "line 2", "share is empty")]
    [InlineData("Title\nfrom,to,share\n-1,0,0,5", "line 3", "semicolons")]
    [InlineData("from;to;share\n-1;0;0,5\n0;1;0.5", "line 3", "decimal mark")]
    [InlineData("from,to,share\n-1,0,\"1,200\"\n0,1,9", "line 2", "thousands")]
    [InlineData("from;to;share\n-1;0;1.200\n0;1;9", "line 2", "thousands")]
    [InlineData("from;to;share\n-1;0;1.200\n0;1;1,200", "line 2", "thousands")]
    [InlineData("from to share\n-1 0 1\n0 1", "line 3", "write NA")]
    [InlineData("from,to,share\n0,5,1\n5,10,1", "line 3", "--initial-scale 0:10")]
    [InlineData("-1,0,1\n0,1,1", "no header", "from, to, share")]
    [InlineData("from,to,share\n-1,0,40%\n0,1,60", "line 3", "percent")]
    [InlineData("from,to,share,note\n-1,0,1,\"open\n0,1,1,x\n", "line 2", "quote")]
    [InlineData("from,to,share,share\n-1,0,1,2", "line 1", "two columns")]
    [InlineData("from,to,shares\n-1,0,1", "no column 'share'", "'shares'")]
    [InlineData("from,to,share\n-1,0,0", "every share", "0")]
    [InlineData("from,to,share\n", "no bins", "header")]
    [InlineData("", "no header", "from, to, share")]
    [InlineData("PK\u0003\u0004", "workbook", "damaged")]
    public void AFaultIsNamedWithItsFileAndLine(string text, string line, string cause) =>
        AssertRefused(() => Bins(text), "bins.csv", line, cause);

    [Theory]
    [InlineData("from\tto\tshare\n-1\t0\t950\n0\t1\t1,200", 1200, true)]
    [InlineData("from,to,share\n-1,0,900\n0,1,\"1,200\"", 1200, true)]
    [InlineData("from;to;share\n-1;0;900\n0;1;1.200", 1200, true)]
    [InlineData("from;to;share\n-1;0;950\n0;1;1,200", 1.2, true)]
    [InlineData("from\tto\tshare\n-1\t0\t2\n0\t1\t1,200", 1.2, true)]
    [InlineData("from,to,share\n-1,0,2\n0,1,1.200", 1.2, false)]
    [InlineData("from\tto\tshare\n0\t1\t1,200\n-1\t0\t0,800", 1.2, false)]
    [InlineData("from\tto\tshare\n0\t1\t1,200\n-0.5\t0\t7", 1200, false)]
    [InlineData("from,to,share\n0,1,\"1,200\"\n-1,0,\"16,100,200\"", 1200, false)]
    [InlineData("from;to;share\n-1;0;1\n0;1;1.200.300,5", 1_200_300.5, false)]
    [InlineData("from;to;share\n-1;0;1\n0;1;1\u202F200", 1200, false)]
    [InlineData("from;to;share\n-1;0;1\n0;1;1'200.5", 1200.5, false)]
    [InlineData("from;to;share\n-1;0;1\n0;1;16,10,200", 1_610_200, false)]
    [InlineData("# from,to,share\n-1.0e+00,0.0e+00,4.5e-01\n0.0e+00,1.0e+00,5.5e-01", 0.55, false)]
    [InlineData("# from,to,share\n-1.0e+00 0.0e+00 4.5e-01\n0.0e+00 1.0e+00 5.5e-01", 0.55, false)]
    [InlineData("# bins from no to yes by share\n from   to share\n   -1    0     4\n    0    1     6", 6, false)]
    [InlineData("from to share\n1 -1 0 4\n2 0 1 6", 6, true)]
    public void ASpellingGivesItsValueAndWarnsIfItIsInDoubt(string text, double lastShare, bool doubtful)
    {
        StartReading start = new StartFile(Write("bins.csv", text)).Read();
        Assert.Equal((lastShare, doubtful), (start.Bins[^1].Share, start.Warnings.Count > 0));
    }

    [Fact]
    public void EdgesThatOverlapByRoundingAreJoinedWhereverTheyComeFrom()
    {
        OpinionBin[] joined = [new(-1, -0.19999999999999998, 1), new(-0.19999999999999998, 1, 2)];
        Assert.Equal(joined, Bins("from,to,share\n-1.0000001,-0.19999999999999998,1\n-0.2,1.0000000000000002,2"));
        string toml = Write("s.toml", "initial-bins = [[-1, -0.19999999999999998, 1], [-0.2, 1, 2]]");
        Assert.Equal(joined, new Scenario().WithFile(toml).InitialBins);
        Assert.Equal(joined, new Scenario { InitialBins = [joined[0], new(-0.2, 1, 2)] }.InitialBins);
    }

    [Fact]
    public void CountsPastTheLimitsAreRefused()
    {
        AssertRefused(
            () => Bins(
                "from,to,share\n"
                    + string.Concat(
                        Enumerable.Range(0, 10_001)
                            .Select(i => Invariant($"{i}e-5,{i + 1}e-5,1\n")))), "limit of 10000");
        AssertRefused(() => ResultFolder.ReadVotes(Write("votes.csv", "vote\n0.1\n12\n")), "line 3", "--unit share");
    }

    [Fact]
    public void ArbitraryTextIsReadOrRefusedButNeverCrashesTheReader() =>
        Assert.All(Gen.String[Gen.Char["'01-.,;\"%e#\n\r \t\0é"], 0, 30].Seeded(1000), text =>
        Assert.True(Record.Exception(() => Bins("from,to,share\n-1,-0.5,1\n" + text)) is null or InputException, text));

    private IReadOnlyList<OpinionBin> Bins(string text, Encoding encoding = null) =>
        new Scenario().With("initial-file", Write("bins.csv", text, encoding)).InitialBins;
}
