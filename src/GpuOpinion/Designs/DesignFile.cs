using GpuOpinion.Input;
using GpuOpinion.Models;
using GpuOpinion.Scenarios;
using GpuOpinion.Studies;

namespace GpuOpinion.Designs;

/// <summary>A table with a column for each setting and a row for each point. An empty cell changes nothing.</summary>
internal sealed class DesignFile : IPointSource
{
    /// <summary>How many starts are remembered, so that rows which share a file read it once.</summary>
    private const int MostStarts = 64;

    private readonly TextFile file;
    private readonly Table table;
    private readonly Scenario basis;
    private readonly string folder;
    private readonly DesignColumn[] columns;
    private readonly int[] order;
    private readonly Dictionary<StartFile, StartReading> starts = [];

    /// <summary>The settings that were asked for by name, and that no row so far has had a use for.</summary>
    private readonly List<Parameter> unused;

    /// <summary>Those for which every group of every row so far has had its own value.</summary>
    private readonly List<string> overridden;

    /// <param name="basis">What the rows change.</param>
    /// <param name="path">The file.</param>
    /// <param name="named">Settings of the basis that some row must have a use for.</param>
    public DesignFile(Scenario basis, string path, IEnumerable<Parameter> named)
    {
        this.basis = basis;
        file = TextFile.Open(path, TextFile.LargeLimit);
        try
        {
            folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
            table = new Table(file, HeaderOf(file));
            columns = DesignColumn.Of(table);
        }
        catch
        {
            Dispose();
            throw;
        }

        order = [.. Enumerable.Range(0, columns.Length).OrderBy(i => columns[i].Rank)];
        unused = [.. named, .. columns.Select(column => column.Setting).OfType<Parameter>()];
        overridden = [.. unused.Select(setting => setting.Name).Distinct()];
    }

    public IReadOnlyList<string> Keys => [.. columns.Select(column => column.Key)];

    public IEnumerable<string> Warnings => table.Warnings.Concat(overridden.Select(UsedSettings.Overridden));

    public bool NamesFiles => columns.Any(column => column.NamesFile);

    public IEnumerable<DesignPoint> Points()
    {
        var reader = new NumberReader(table, [.. columns.Where(IsOneNumber).Select(column => column.Numbers)]);
        IEnumerable<Row> rows = table.Rows([.. columns.Select(column => column.Numbers.Index)]);
        DesignPoint? point = null;
        foreach ((int index, Row row) in rows.Where(IsPoint).Index())
        {
            if (index == SweepGrid.MostRows)
            {
                throw table.Fault(row.Line, Invariant($"a design takes up to {SweepGrid.MostRows} points."));
            }

            point = Read(index, row, reader);
            unused.RemoveAll(setting => UsedSettings.Of(point.Scenario).Contains(setting));
            overridden.RemoveAll(setting => !UsedSettings.IsOverridden(setting, point.Scenario));
            yield return point;
        }

        if (point is null)
        {
            throw new InputException($"{table.Name}: there are no points under the header.");
        }

        if (unused is [var ignored, ..])
        {
            TomlText.At($"in every row of {table.Name}, ", () => UsedSettings.RequireUse(ignored, point.Scenario));
        }
    }

    public void Dispose() => file.Dispose();

    private static bool IsOneNumber(DesignColumn column) =>
        column.Setting is null or { IsNumeric: true, IsList: false };

    private static Header HeaderOf(TextFile file)
    {
        var head = new TableHead(file);
        Header? guess = head.Guess();
        Header? header = guess?.Headings.Any(DesignColumn.IsKnown) == true
            ? guess
            : Parameters.All.Select(setting => head.Find([setting.Name])).FirstOrDefault(found => found is not null);
        header ??= guess;
        if (header is null)
        {
            throw new InputException($"{file.Name}: the file has no header. Its first line should name the settings.");
        }

        return header;
    }

    /// <summary>In a single column, an empty cell cannot be told from a blank line.</summary>
    private bool IsPoint(Row row) => table.Headings.Count > 1 || row.Cells[0].Length > 0;

    private DesignPoint Read(int index, Row row, NumberReader reader)
    {
        string place = Invariant($"{table.Place(row.Line)} (point {index}): ");
        string[] typed = new string[columns.Length];
        Scenario scenario = basis;
        foreach (int i in order)
        {
            bool isGiven = !SkippedRows.IsMissing(row.Cells[i]);
            typed[i] = isGiven ? columns[i].Typed(row.Cells[i], row.Line, reader, table.Delimiter == ';') : "";
            scenario = isGiven ? TomlText.At(place, () => columns[i].Apply(scenario, typed[i], folder)) : scenario;
        }

        scenario = TomlText.At(place, () => Origin.ReadStart(scenario, Remembered));
        return new(index, place, [.. columns.Select((column, i) => column.Shown(scenario, typed[i]))], scenario);
    }

    private StartReading Remembered(StartFile start)
    {
        if (!starts.TryGetValue(start, out StartReading? reading))
        {
            if (starts.Count == MostStarts)
            {
                starts.Clear();
            }

            reading = start.Read();
            starts[start] = reading;
        }

        return reading;
    }
}
