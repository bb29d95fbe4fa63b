using System.Text.RegularExpressions;
using GpuOpinion.Input;

namespace GpuOpinion.Networks;

/// <summary>
/// What stands before the rows of a list of ties: comments that describe it, a header, or a size line.
/// </summary>
internal sealed partial class ListHead
{
    /// <summary>The lines in which a header is looked for, and the rows by which the rest is judged.</summary>
    private const int HeaderLines = 20, Sample = 200;

    /// <summary>The letters of the usual headings, with the second beside the first.</summary>
    private static readonly (string First, string Second)[] Usual =
    [
        ("source", "target"), ("from", "to"), ("src", "dst"), ("sender", "receiver"), ("ego", "alter"),
        ("node1", "node2"), ("id1", "id2"), ("v1", "v2"), ("nodea", "nodeb"), ("fromnodeid", "tonodeid"),
        ("sourceid", "targetid"), ("fromid", "toid"), ("follower", "followee"), ("source", "destination"),
    ];

    private readonly TieList ties;
    private readonly string[] headings = [];

    public ListHead(TextFile file, RowSplitter splitter, TieList ties)
    {
        this.ties = ties;
        foreach ((_, string comment) in RowSplitter.Lines(file).TakeWhile(row => RowSplitter.IsMarked(row.Text)))
        {
            ties.IsUndirected |= SaysUndirected().IsMatch(comment);
            Nodes = SaysNodes().Match(comment) is { Success: true } said
                ? Numbers.Whole<long>(said.Groups[1].Value)
                : Nodes;
        }

        IEnumerable<(int Line, string[] Cells)> Rows() =>
            from row in RowSplitter.Lines(file)
            where !RowSplitter.IsMarked(row.Text)
            let cells = splitter.Cells(RowSplitter.WithoutDictionary(row.Text))
            where cells.Length > 0
            select (row.Line, cells);
        (int Line, string[] Cells)[] rows = [.. Rows().Take(Sample)];
        if (rows.Length == 0)
        {
            throw new InputException($"{ties.Name}: the file holds no ties. It takes a row for each, with two ids.");
        }

        RefuseMatrix([.. rows.Select(row => row.Cells)]);
        if (HeaderAmong(rows) is { } header)
        {
            (LastLine, headings) = rows[header];
            (First, Second) = UsualColumns(headings) ?? (headings is ["", _, _, ..] ? (1, 2) : (0, 1));
            ties.Notes.Add(Invariant($"line {LastLine} is its header"));
        }
        else if (ties.Source.Header == NetworkHeader.Auto && SizeIn(rows[0].Cells, file, Rows()) is { } size)
        {
            (LastLine, Nodes) = (rows[0].Line, size);
            ties.Warnings.Add(Invariant($"{ties.Name}, line {LastLine}: this is taken for the numbers of nodes ")
                + "and ties. If it is a tie, give --network-header no.");
        }

        string[][] body = [.. rows.Where(row => row.Line > LastLine).Select(row => row.Cells)];
        Width = body.CountBy(row => row.Length).DefaultIfEmpty().MaxBy(width => width.Value).Key;
        IsWholeNumbers = body.All(row => row.All(IsWhole));
        int[] others =
            [.. Enumerable.Range(0, Math.Max(headings.Length, Width)).Where(at => at > First && at != Second)];
        OtherColumns = [.. others.Select(NameOf)];
        Unused =
        [
            .. others.Take(HasHeadings ? others.Length : 1).Select(at => (at, NameOf(at)))
                .Where(one => !IsLabel(one.Item2)),
        ];
        Kind = ColumnOf("type");
        Weight = ties.Source.WeightColumn is not { } wanted ? null
            : ColumnOf(wanted)
            ?? (Numbers.TryWhole(wanted, out int number) && others.Contains(number - 1) ? number - 1 : null);
    }

    /// <summary>The last line that holds no ties; 0 if they begin at once.</summary>
    public int LastLine { get; }

    public bool HasHeadings => headings.Length > 0;

    /// <summary>The columns of a tie's two nodes.</summary>
    public int First { get; }

    public int Second { get; } = 1;

    public int? Weight { get; }

    /// <summary>The column in which Gephi says whether a tie is directed.</summary>
    public int? Kind { get; }

    /// <summary>The cells of most rows.</summary>
    public int Width { get; }

    public bool IsWholeNumbers { get; }

    /// <summary>How many nodes the file says that it has; 0 if it does not.</summary>
    public long Nodes { get; }

    public string[] OtherColumns { get; }

    /// <summary>The columns that could hold weights.</summary>
    public (int Index, string Name)[] Unused { get; }

    /// <summary>As SNAP and KONECT say it.</summary>
    [GeneratedRegex(@"^\s*(#\s*undirected\b|%\s*sym\b)", RegexOptions.IgnoreCase)]
    private static partial Regex SaysUndirected();

    [GeneratedRegex(
        @"(?:\bNodes:\s*|^%\s*[0-9]+\s+(?=([0-9]{1,12})\s+\1\s*$))(?<1>[0-9]{1,12})", RegexOptions.IgnoreCase)]
    private static partial Regex SaysNodes();

    private static bool IsWhole(string cell) => cell.Length is > 0 and < 13 && cell.All(char.IsAsciiDigit);

    private static bool IsNumber(string cell) => Numbers.TryReal(cell.Replace(',', '.'), out _);

    private static bool IsLabel(string heading) => Plain(heading) is "id" or "key" or "time" or "timestamp" or "year";

    private static string Plain(string heading) =>
        string.Concat(heading.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    private static (int First, int Second)? UsualColumns(string[] row)
    {
        string[] plain = Array.ConvertAll(row, Plain);
        return Usual.Select(
            pair => (First: Array.IndexOf(plain, pair.First), Second: Array.IndexOf(plain, pair.Second)))
            .Where(pair => pair is { First: >= 0, Second: >= 0 })
            .Select(pair => ((int, int)?)pair)
            .FirstOrDefault();
    }

    /// <summary>The nodes of a first row that counts them and the ties below it.</summary>
    private static long? SizeIn(string[] row, TextFile file, IEnumerable<(int Line, string[] Cells)> all)
    {
        if (row.Length is < 2 or > 3 || !row.All(IsWhole) || row[0] != row[^2])
        {
            return null;
        }

        (long nodes, long count) = (Numbers.Whole<long>(row[0]), Numbers.Whole<long>(row[^1]));
        int Rows() => RowSplitter.Lines(file).Where(line => !RowSplitter.IsMarked(line.Text))
            .Take((int)Math.Min(count + 2, int.MaxValue)).Count();
        int Named() => all.Skip(1).SelectMany(tie => tie.Cells.Take(2)).Distinct().Count();
        return count > 1 && Rows() == count + 1 && Named() <= nodes ? nodes : null;
    }

    /// <summary>The place of the header among the first rows; null if there is none.</summary>
    private int? HeaderAmong((int Line, string[] Cells)[] rows)
    {
        int usual =
            Array.FindIndex(rows, 0, Math.Min(HeaderLines, rows.Length), row => UsualColumns(row.Cells) is not null);
        string[] top = rows[0].Cells;
        bool IsAboveNumbers(int at) =>
            rows.Skip(1).All(row => at >= row.Cells.Length || IsNumber(row.Cells[at]) || row.Cells[at] == "")
            && rows.Skip(1).Any(row => at < row.Cells.Length && row.Cells[at] != "");
        bool isWords = !top.Any(IsNumber) && top.Where((cell, at) => cell != "" && IsAboveNumbers(at)).Any();
        return ties.Source.Header switch
        {
            NetworkHeader.No => null,
            _ when usual >= 0 && rows[..usual].All(title => title.Cells.Length != rows[usual].Cells.Length) => usual,
            NetworkHeader.Yes => 0,
            _ => isWords ? 0 : null,
        };
    }

    /// <summary>A square of numbers with nothing on its diagonal would otherwise pass for a list.</summary>
    private void RefuseMatrix(string[][] rows)
    {
        const int fewest = 4;
        bool IsMatrix(int top, int left) =>
            rows.Length - top >= fewest
            && rows[top..].All(row => row.Length - left == rows[^1].Length - left && row.Skip(left).All(IsNumber))
            && rows[^1].Length - left is var width
            && (width == rows.Length - top || (rows.Length == Sample && width > Sample - top))
            && rows[top..].Select((row, i) => row[left + i]).Distinct().Count() == 1;
        if (IsMatrix(0, 0) || IsMatrix(1, 0) || IsMatrix(1, 1))
        {
            throw new InputException($"{ties.Name}: this is a matrix with a cell for each pair, which we do not read. "
                + "Write a row for each tie, save it as Matrix Market, or give it to Python as a data frame.");
        }
    }

    private string NameOf(int column) =>
        headings.ElementAtOrDefault(column) is { Length: > 0 } heading ? heading : Invariant($"{column + 1}");

    private int? ColumnOf(string name) =>
        Array.FindIndex(headings, one => Text.Same(one, name)) is >= 0 and var at ? at : null;
}
