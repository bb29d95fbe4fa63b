using System.IO.Compression;
using System.Text;

namespace GpuOpinion.Tests;

/// <summary>Workbooks and gzip files.</summary>
public class PackedFileTests : Scratch
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    private static readonly string Survey =
        "id,q\n" + string.Concat(Enumerable.Range(0, 4000).Select(i => Invariant($"{i},{(i % 4 == 0 ? 1 : 2)}\n")));

    [Fact]
    public void GzipReadsAsItsTextEvenInSeveralMembers()
    {
        File.WriteAllBytes(At("one.csv.gz"), Packed(Survey));
        File.WriteAllBytes(At("two"), [.. Packed(Survey[..999]), .. Packed(Survey[999..])]);
        Assert.All([At("one.csv.gz"), At("two")], file => Assert.Equal((4000, 0.75), Answers(file)));
    }

    [Fact]
    public void GzipThatIsCutAnywhereIsRefused()
    {
        byte[] whole = Packed(Survey);
        IEnumerable<int> ends = Enumerable.Range(1, 12).Concat(Enumerable.Range(1, 40).Select(i => i * 97));
        Assert.All(ends, lost =>
        {
            File.WriteAllBytes(At("cut.gz"), whole[..^lost]);
            AssertRefused(() => Answers(At("cut.gz")), "cut.gz", "cut short");
        });
    }

    [Fact]
    public void GzipThatIsCutWhereItSeemsToEndInALengthIsRefused()
    {
        byte[] length = [5, 0, 0, 0];
        using var stored = new MemoryStream();
        using (var packer = new GZipStream(stored, CompressionLevel.NoCompression))
        {
            packer.Write([.. Encoding.UTF8.GetBytes(Survey), .. length, .. "more"u8]);
        }

        byte[] whole = stored.ToArray();
        File.WriteAllBytes(At("cut.gz"), whole[..whole.AsSpan().LastIndexOf("more"u8)]);
        AssertRefused(() => Answers(At("cut.gz")), "cut.gz", "cut short");
    }

    [Fact]
    public void ALimitHoldsForWhatIsUnpacked()
    {
        File.WriteAllBytes(At("big.gz"), Packed(new string('1', 2_000_000)));
        string book = Workbook(("a", Row(1, new string('x', 2_000_000))));
        string[] bombs = [At("big.gz"), book];
        Assert.All(bombs, file => AssertRefused(() => Input.TextFile.Open(file, 1_000_000), "unpacked"));
    }

    [Fact]
    public void ASheetIsTheFirstOrTheOneThatIsNamed()
    {
        string book = Workbook(
            ("wave 1", Row(1, "A title") + Row(3, "id", "q") + Row(4, "a, b", 1) + Row(5, "# 2", 2)),
            ("wave #2", Row(1, "q") + Row(2, 2) + Row(3, "<f>1+1</f><v>2</v>") + Row(4, 2) + Row(5, 1)));
        Assert.Equal((2, 0.5), Answers(book));
        Assert.All(["#wave #2", "#2"], sheet => Assert.Equal((4, 0.75), Answers(book + sheet)));
        AssertRefused(() => Answers(book + "#wave 3"), "no sheet 'wave 3'", "wave 1, wave #2");
    }

    [Fact]
    public void EveryKindOfTableMayBeASheet()
    {
        string book = Workbook(
            ("groups", Row(1, "name", "share") + Row(2, "Nörd", 1.234) + Row(3, "Süd", 2.5)),
            ("bins", Row(1, "from", "to", "share") + Row(2, -1, 0, 3) + Row(3, 0, 1, 1)),
            ("design", Row(1, "mu", "polls") + Row(2, 0.2, "0.005,0.01") + Row(3, 0.4, 0.005)),
            ("votes", Row(1, "vote") + Row(2, 0.25) + Row(3, -0.75)));
        Assert.Equal([new("Nörd", 1.234), new("Süd", 2.5)], Tiny.With("groups-file", book).Groups);
        Assert.Equal(-0.5, new StartFile(book + "#bins").Read().Lead);
        Tool.Run(Root, "sweep --design book.xlsx#design --runs 2 --agents 20 --out a").Expect(0);
        Assert.Contains("\n0,0.2,\"0.005,0.01\",", Read("a/sweep.csv"), StringComparison.Ordinal);
        Tool.Run(Root, "compare book.xlsx#votes book.xlsx#4 --out b").Expect(0, "2 votes", "-0.25");
    }

    [Fact]
    public void AFormulaWithoutAValueIsNamedIfItsColumnIsRead()
    {
        string Book(string other, string answer) =>
            Workbook(("a", Row(1, "other", "q") + Row(2, "x", 1) + Row(3, other, answer)));
        AssertRefused(() => Answers(Book("y", "<f>A1+1</f>")), "B3", "formula");
        Assert.Equal((2, 0.5), Answers(Book("<f>A1+1</f>", "2")));
    }

    [Theory]
    [InlineData("s.sav", "$FL2@(#) SPSS DATA FILE\0\0", "read_spss")]
    [InlineData("s.dta", "<stata_dta><header>\0\0", "read_stata")]
    public void AStatisticsPackagesFileGetsItsLineOfPandas(string name, string start, string function) =>
        AssertRefused(() => Answers(Write(name, start)), function, "to_csv");

    private static (long Count, double Yes) Answers(string file)
    {
        StartReading start = new StartFile(file) { Column = "q", Scale = "1:2" }.Read();
        return (start.Answers, start.Yes);
    }

    private static byte[] Packed(string text)
    {
        using var bytes = new MemoryStream();
        using (var gzip = new GZipStream(bytes, CompressionLevel.Optimal))
        {
            gzip.Write(Encoding.UTF8.GetBytes(text));
        }

        return bytes.ToArray();
    }

    /// <summary>Cells are numbers, texts, or the XML of formulas.</summary>
    private static string Row(int row, params object[] cells) => Invariant($"<row r='{row}'>") + string.Concat(
        cells.Select((cell, at) => Invariant($"<c r='{(char)('A' + at)}{row}'") + cell switch
        {
            string formula when formula.StartsWith('<') => $">{formula}</c>",
            string text => $" t='inlineStr'><is><t>{text}</t></is></c>",
            _ => Invariant($"><v>{cell}</v></c>"),
        })) + "</row>";

    private string Workbook(params (string Name, string Rows)[] sheets)
    {
        File.Delete(At("book.xlsx"));
        using ZipArchive zip = ZipFile.Open(At("book.xlsx"), ZipArchiveMode.Create);
        void Add(string name, string xml)
        {
            using var writer = new StreamWriter(zip.CreateEntry(name).Open());
            writer.Write(xml);
        }

        string Each(Func<int, FormattableString> item) =>
            string.Concat(Enumerable.Range(1, sheets.Length).Select(i => Invariant(item(i))));
        string list = Each(i => $"<sheet name='{sheets[i - 1].Name}' sheetId='{i}' r:id='r{i}'/>");
        Add("xl/workbook.xml", $"<workbook xmlns='{Main}' xmlns:r='{Relations}'><sheets>{list}</sheets></workbook>");
        Add(
            "xl/_rels/workbook.xml.rels",
            "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + Each(i => $"<Relationship Id='r{i}' Type='{Relations}/worksheet' Target='worksheets/s{i}.xml'/>")
                + "</Relationships>");
        foreach ((int at, (_, string rows)) in sheets.Index())
        {
            Add($"xl/worksheets/s{at + 1}.xml", $"<worksheet xmlns='{Main}'><sheetData>{rows}</sheetData></worksheet>");
        }

        return At("book.xlsx");
    }
}
