using System.Buffers;
using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Xml;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace GpuOpinion.Input;

/// <summary>Turns a sheet of an .xlsx workbook into CSV text, with a line for each of its rows.</summary>
internal static class Workbook
{
    /// <summary>The limit for all that is not a sheet. Its texts and styles are held in memory.</summary>
    private const long MostShared = 100_000_000;

    /// <summary>The limit for a sheet's rows times its columns.</summary>
    private const long MostCells = 200_000_000;

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;|\t\"'");

    /// <summary>The text, and the sheet's name if the workbook has others.</summary>
    /// <param name="bytes">The workbook.</param>
    /// <param name="name">What messages call it.</param>
    /// <param name="sheet">The sheet's name or number; null for the first that is not hidden.</param>
    /// <param name="limit">For what is unpacked.</param>
    public static (Stream Text, string? Sheet) Read(Stream bytes, string name, string? sheet, long limit)
    {
        try
        {
            using var zip = new ZipArchive(bytes, ZipArchiveMode.Read, leaveOpen: true);
            RequireWithin(zip, name, limit);
            SheetPart[] sheets = SheetPart.All(zip);
            if (sheets.Length == 0)
            {
                throw new InputException($"{name}: this archive is no .xlsx workbook. Unpack it, or save it as CSV.");
            }

            SheetPart chosen = Choose(sheets, name, sheet);
            SheetOutline outline = chosen.Outline();
            if ((long)outline.Rows * outline.Columns > MostCells)
            {
                throw new InputException(Invariant($"{name}: the sheet has {outline.Rows} rows of {outline.Columns} ")
                    + Invariant($"columns, which is more than the limit of {MostCells} cells."));
            }

            using var text = new Spool(name, limit);
            Write(bytes, chosen.Name, outline, text);
            return (text.Take(), sheets.Length > 1 ? chosen.Name : null);
        }
        catch (Exception error) when (error is InvalidDataException or XmlException or ExcelReaderException
            or FormatException or OverflowException or ArgumentException or IndexOutOfRangeException)
        {
            string cause = Text.Quote(error.Message);
            throw new InputException($"{name}: this workbook is cut short or damaged ({cause}).", error);
        }
    }

    /// <summary>No entry gives more bytes than it states.</summary>
    private static void RequireWithin(ZipArchive zip, string name, long limit)
    {
        static bool IsSheet(ZipArchiveEntry entry) =>
            entry.FullName.Contains("worksheets/", StringComparison.OrdinalIgnoreCase);
        ZipArchiveEntry[] parts = [.. zip.Entries.Where(entry => Path.GetExtension(entry.Name) is ".xml" or ".rels")];
        if (zip.Entries.Sum(entry => (double)entry.Length) > limit)
        {
            throw Spool.TooLarge(name, limit, "unpacked, the workbook is");
        }

        if (parts.Where(entry => !IsSheet(entry)).Sum(entry => entry.Length) > MostShared)
        {
            throw Spool.TooLarge(name, MostShared, "unpacked, the workbook's texts and styles are");
        }
    }

    private static SheetPart Choose(SheetPart[] sheets, string name, string? asked)
    {
        SheetPart? chosen = asked is null
            ? sheets.FirstOrDefault(sheet => !sheet.IsHidden, sheets[0])
            : Array.Find(sheets, sheet => Text.Same(sheet.Name, asked))
                ?? (Numbers.TryWhole(asked, out int number) ? sheets.ElementAtOrDefault(number - 1) : null);
        if (chosen is null)
        {
            string names = Text.List(sheets.Select(sheet => sheet.Name), 20);
            throw new InputException($"{name}: there is no sheet '{Text.Quote(asked!)}'. The sheets are {names}.");
        }

        return chosen;
    }

    private static void Write(Stream bytes, string sheet, SheetOutline outline, Spool text)
    {
        // The reader's settings ask for a code page as they are made.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        bytes.Position = 0;
        using IExcelDataReader reader = ExcelReaderFactory.CreateOpenXmlReader(bytes, new() { LeaveOpen = true });
        while (reader.Name != sheet && reader.NextResult())
        {
            // The sheets come in turn.
        }

        for (int row = 0; row < outline.Rows; row++)
        {
            int width = reader.Read() ? reader.FieldCount : 0;
            string Cell(int column) => outline.FaultAt(row, column) ?? (column < width ? CellText(reader, column) : "");
            text.Write(Encoding.UTF8.GetBytes(Line([.. Enumerable.Range(0, outline.Columns).Select(Cell)])));
        }
    }

    /// <summary>A first cell that begins with # is a comment only if it stands alone.</summary>
    private static string Line(string[] cells)
    {
        bool isComment = cells[0].StartsWith('#') && cells.Skip(1).All(cell => cell.Length == 0);
        string Quoted(string cell) => cell.AsSpan().ContainsAny(NeedQuotes) || (cell.StartsWith('#') && !isComment)
            ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : cell;
        return string.Join(',', cells.Select(Quoted)) + "\n";
    }

    private static string CellText(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        null => "",
        double number => NumberText(number, reader.GetNumberFormatString(column) ?? ""),
        DateTime time => time.ToString(time == time.Date ? "yyyy-MM-dd" : "s", CultureInfo.InvariantCulture),
        bool flag => flag ? "TRUE" : "FALSE",
        object other => Convert.ToString(other, CultureInfo.InvariantCulture)!.ReplaceLineEndings(" "),
    };

    /// <summary>As a percentage if the sheet shows one. A fourth decimal keeps 1.234 from looking like 1234.</summary>
    private static string NumberText(double number, string format)
    {
        string text = Numbers.Show(number);
        bool isPercent = format.Split('"').Where((_, i) => i % 2 == 0).Any(part => part.Contains('%'))
            && !format.Contains(@"\%", StringComparison.Ordinal);
        if (isPercent && Math.Abs(number) < 1e20)
        {
            decimal percent = 100 * decimal.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture);
            return Invariant($"{percent:0.############################}%");
        }

        return Spelling.Of(text) is { IsAmbiguous: true } ? text + "0" : text;
    }
}
