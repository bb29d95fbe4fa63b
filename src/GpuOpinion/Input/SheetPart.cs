using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace GpuOpinion.Input;

/// <summary>A sheet in a workbook's archive. It tells what the reader of values does not.</summary>
internal sealed record SheetPart(string Name, bool IsHidden, ZipArchiveEntry Entry)
{
    private const int MostColumns = 16_384;

    /// <summary>The worksheets in order; none if the archive is no workbook.</summary>
    public static SheetPart[] All(ZipArchive zip)
    {
        ZipArchiveEntry? Find(string path) =>
            zip.Entries.FirstOrDefault(entry => Text.Same(entry.FullName.Replace('\\', '/'), path));
        static string Of(XElement element, string name) =>
            element.Attributes().FirstOrDefault(one => one.Name.LocalName == name)?.Value ?? "";
        IEnumerable<XElement> Elements(string path, string name)
        {
            using XmlReader? xml = Find(path) is { } entry ? Open(entry) : null;
            return xml is null ? [] : XDocument.Load(xml).Descendants().Where(one => one.Name.LocalName == name);
        }

        return
        [
            .. from sheet in Elements("xl/workbook.xml", "sheet")
               join link in Elements("xl/_rels/workbook.xml.rels", "Relationship")
                   on Of(sheet, "id") equals Of(link, "Id")
               let target = Of(link, "Target")
               let entry = Find(target.StartsWith('/') ? target[1..] : "xl/" + target)
               where entry is not null && Of(link, "Type").EndsWith("worksheet", StringComparison.Ordinal)
               select new SheetPart(Of(sheet, "name"), Of(sheet, "state") is not ("" or "visible"), entry),
        ];
    }

    /// <summary>Streams the sheet once.</summary>
    public SheetOutline Outline()
    {
        var outline = new SheetOutline();
        using XmlReader xml = Open(Entry);
        (int row, int column) = (-1, -1);
        while (xml.Read())
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "row" })
            {
                (row, column) = (xml.GetAttribute("r") is { } number ? Numbers.Whole<int>(number) - 1 : row + 1, -1);
            }
            else if (xml is { NodeType: XmlNodeType.Element, LocalName: "c" })
            {
                column = xml.GetAttribute("r") is { } cell ? ColumnOf(cell) : column + 1;
                bool isError = xml.GetAttribute("t") == "e";
                (bool hasFormula, string? value) = Content(xml);
                if (value is null ? hasFormula : isError)
                {
                    outline.AddFault(row, column, value is null ? null : Text.Quote(value));
                }
                else if (value is not null)
                {
                    outline.Add(row, column);
                }
            }
        }

        return outline;
    }

    /// <summary>It refuses document types, and with them outside entities.</summary>
    private static XmlReader Open(ZipArchiveEntry entry) =>
        XmlReader.Create(entry.Open(), new XmlReaderSettings { CloseInput = true, IgnoreWhitespace = true });

    private static int ColumnOf(string cell)
    {
        int number = cell.TakeWhile(char.IsAsciiLetter).Take(4).Aggregate(0, (so, letter) => (26 * so) + (letter % 32));
        if (number is < 1 or > MostColumns)
        {
            throw new FormatException($"there is no cell {cell}");
        }

        return number - 1;
    }

    /// <summary>Reads a cell to its end. A formula whose stored value is an empty text has a value.</summary>
    private static (bool HasFormula, string? Value) Content(XmlReader xml)
    {
        (bool isText, int depth) = (xml.GetAttribute("t") == "str", xml.Depth);
        (bool hasFormula, string element, string? value) = (false, "", null);
        for (bool isOpen = !xml.IsEmptyElement; isOpen && xml.Read(); isOpen = xml.Depth > depth)
        {
            element = xml.NodeType == XmlNodeType.Element ? xml.LocalName : element;
            hasFormula |= element == "f";
            if (element is "v" or "t" && (xml.HasValue || (isText && value is null)))
            {
                value = xml.Value;
            }
        }

        return (hasFormula, value);
    }
}
