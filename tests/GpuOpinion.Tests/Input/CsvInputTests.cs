using System.Text;
using CsCheck;

namespace GpuOpinion.Tests;

public class CsvInputTests : Scratch
{
    /// <summary>A way to save a table: it turns rows of numbers under a header into a file's text and encoding.</summary>
    private static readonly Gen<Func<string[], decimal[][], (string, Encoding)>> AnyStyle =
        from encoding in AnyOf<Encoding>(new UTF8Encoding(false), new UTF8Encoding(true), Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.Latin1)
        from newline in AnyOf("\n", "\r\n", "\r")
        from delimiter in AnyOf(",", ";", "\t")
        from flags in Gen.Bool.Array[8]
        select (Func<string[], decimal[][], (string, Encoding)>)((header, rows) =>
        {
            (bool commas, bool percent, bool upper, bool blanks, bool title, bool quoted, bool padded, bool extra) =
                (flags[0], flags[1], flags[2], flags[3], flags[4], flags[5], flags[6], flags[7]);
            string Number(decimal value) => (percent ? Invariant($"{100 * value:0.0#######}%") : Invariant($"{value:0.00000}")).Replace('.', commas && (quoted || delimiter != ",") ? ',' : '.');
            string Line(IEnumerable<string> cells, string note) =>
                string.Join(delimiter, (extra ? cells.Prepend(note) : cells).Select(cell => quoted ? $"\"{cell}\"" : padded ? $" {cell} " : cell));
            IEnumerable<string> lines = rows.Select(row => Line(row.Select(Number), "région"))
                .Prepend(Line(header.Select(name => upper ? name.ToUpperInvariant() : name), "note"));
            lines = blanks ? lines.SelectMany(line => new[] { line, "", Line(header.Select(_ => ""), "") }) : lines;
            return (string.Join(newline, title ? lines.Prepend("Sondage d'été, 2026; vague 2").Prepend("") : lines), encoding);
        });

    [Fact]
    public void BinsReadTheSameHoweverTheyWereSaved()
    {
        Gen<decimal[][]> anyBins = Gen.Select(Gen.Int[-1000, 1000].ArrayUnique[2, 12], Gen.Int[1, 999].Array[6]).Select((edges, shares) =>
            edges.Order().Chunk(2).Where(pair => pair.Length == 2)
                .Select((pair, i) => new[] { pair[0] / 1000m, pair[1] / 1000m, shares[i] / 1000m }).ToArray());
        Assert.All(Gen.Select(anyBins, AnyStyle).Seeded(400), sample =>
        {
            (string text, Encoding encoding) = sample.Item2(["from", "to", "share"], sample.Item1);
            Assert.Equal(sample.Item1.Select(row => new OpinionBin((double)row[0], (double)row[1], (double)row[2])), Bins(text, encoding));
        });
    }

    [Fact]
    public void VotesReadTheSameHoweverTheyWereSaved() => Assert.All(Gen.Select(Gen.Int[-10_000, 10_000].Array[1, 20], AnyStyle).Seeded(400), sample =>
    {
        (string text, Encoding encoding) = sample.Item2(["vote"], [.. sample.Item1.Select(vote => new[] { vote / 10_000m })]);
        Assert.Equal(sample.Item1.Select(vote => vote / 10_000.0), ResultFolder.ReadVotes(Write("votes.csv", text, encoding)));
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
    [InlineData("from,to,share\n-1,0,\"1,200\"\n0,1,900", "line 2", "thousands")]
    [InlineData("from;to;share\n-1;0;1.200\n0;1;900", "line 2", "thousands")]
    [InlineData("from,to,share\n-1,0,40%\n0,1,60", "line 3", "percent")]
    [InlineData("from,to,share,note\n-1,0,1,\"open\n0,1,1,x\n", "line 2", "quote")]
    [InlineData("from,to,share,share\n-1,0,1,2", "line 1", "two columns")]
    [InlineData("from,to,shares\n-1,0,1", "no header", "'shares'")]
    [InlineData("from,to,share\n-1,0,0", "every share", "0")]
    [InlineData("from,to,share\n", "no bins", "header")]
    [InlineData("", "no header", "from, to, share")]
    [InlineData("PK\u0003\u0004", "workbook", "text")]
    public void AFaultIsNamedWithItsFileAndLine(string text, string line, string cause) => AssertRefused(() => Bins(text), "bins.csv", line, cause);

    [Fact]
    public void CountsPastTheLimitsAreRefused()
    {
        AssertRefused(
            () => Bins("from,to,share\n" + string.Concat(Enumerable.Range(0, 10_001).Select(i => Invariant($"{i}e-5,{i + 1}e-5,1\n")))), "limit of 10000");
        AssertRefused(() => ResultFolder.ReadVotes(Write("votes.csv", "vote\n0.1\n12\n")), "line 3", "% sign");
    }

    [Fact]
    public void ArbitraryTextIsReadOrRefusedButNeverCrashesTheReader() => Assert.All(Gen.String[Gen.Char["01-.,;\"%e#\n\r \t\0é"], 0, 30].Seeded(1000), text =>
        Assert.True(Record.Exception(() => Bins("from,to,share\n-1,-0.5,1\n" + text)) is null or InputException, text));

    private IReadOnlyList<OpinionBin> Bins(string text, Encoding encoding = null) =>
        new Scenario().With("initial-file", Write("bins.csv", text, encoding)).InitialBins;
}
