using System.Text.RegularExpressions;
using GpuOpinion.Input;
using GpuOpinion.Models;
using GpuOpinion.Scenarios;
using GpuOpinion.Studies;

namespace GpuOpinion.Designs;

/// <summary>A table with a column for each setting and a row for each point. An empty cell changes nothing.</summary>
internal sealed partial class DesignFile : IPointSource, IDisposable
{
    /// <summary>How many starts are remembered, so that rows which share a file read it once.</summary>
    private const int MostStarts = 64;

    /// <summary>The rows that are looked at for a decimal comma.</summary>
    private const int SampleRows = 1000;

    private readonly TextFile file;
    private readonly Table table;
    private readonly Scenario basis;
    private readonly string folder;
    private readonly DesignColumn[] columns;
    private readonly int[] order;
    private readonly Dictionary<StartFile, StartReading> starts = [];

    /// <summary>The settings that were asked for by name, and that no row so far has had a use for.</summary>
    private readonly List<Parameter> unused;

    /// <summary>The settings of the basis that were asked for by name.</summary>
    private readonly Parameter[] named;

    private readonly IdleSettings idle;
    private readonly NumberReader numbers;
    private readonly bool hasDecimalCommas;

    /// <summary>For each column, the rows that leave it to the basis.</summary>
    private readonly int[] empties;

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
            table.TitleColumn = DesignColumn.TitleOf(table);
            NumberColumn[] numeric = [.. columns.Where(IsOneNumber).Select(column => column.Numbers)];
            numbers = new NumberReader(table, numeric);
            hasDecimalCommas = table.Delimiter == ';' || table.Glance([.. numeric.Select(column => column.Index)])
                .Take(SampleRows)
                .Any(row => row.Any(cell => Spelling.Of(cell) is { Mark: ',', IsAmbiguous: false }));
        }
        catch
        {
            Dispose();
            throw;
        }

        order = [.. Enumerable.Range(0, columns.Length).OrderBy(i => columns[i].Rank)];
        this.named = [.. named];
        unused = [.. this.named, .. columns.Select(column => column.Setting).OfType<Parameter>()];
        idle = new IdleSettings(unused.Select(setting => setting.Name));
        empties = new int[columns.Length];
    }

    public IReadOnlyList<string> Keys => [.. columns.Select(column => column.Key)];

    public IEnumerable<string> Warnings => [.. table.Warnings, .. Defaults(), .. idle.Warnings, .. Replaced()];

    public bool NamesFiles => columns.Any(column => column.NamesFile);

    public IEnumerable<DesignPoint> Points()
    {
        (int Cell, NumberColumn Column)[] numeric =
            [.. columns.Index().Where(at => IsOneNumber(at.Item)).Select(at => (at.Index, at.Item.Numbers))];
        var totals = new Totals(table, numbers)
        {
            Values = numeric,
            MayAverage = false,
            IsTrue = row => !row.Label.Any(char.IsLetter),
        };
        IEnumerable<Row> rows = table.Rows([.. columns.Select(column => column.Numbers.Index)]).Where(IsPoint);
        DesignPoint? point = null;
        Array.Clear(empties);
        foreach ((int index, Row row) in (columns[0].Numbers.Index == 0 ? rows : totals.Without(rows)).Index())
        {
            if (index == SweepGrid.MostRows)
            {
                throw table.Fault(row.Line, Invariant($"a design takes up to {SweepGrid.MostRows} points."));
            }

            point = Read(index, row);
            unused.RemoveAll(setting => UsedSettings.Of(point.Scenario).Contains(setting));
            idle.See(point.Scenario);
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
    private bool IsPoint(Row row)
    {
        if (row.Cells.Any(cell => cell.Length > 0))
        {
            return true;
        }

        bool isPoint = table.Headings.Count > 1 && !(row.IsLone && row.Label.Any(char.IsLetter));
        string fate = isPoint ? "so its point is the scenario itself" : "and is left out";
        table.Remark(row.Line, $"this sets nothing, {fate}.");
        return isPoint;
    }

    private IEnumerable<string> Defaults()
    {
        string[] counts =
        [
            .. columns.Zip(empties)
                .Where(pair => pair.Second > 0)
                .Select(pair => $"{pair.First.Key} in {Text.Counted(pair.Second, "row")}"),
        ];
        return counts is [] ? [] : [$"{table.Name}: empty cells take the scenario's value: {Text.List(counts, 8)}."];
    }

    private IEnumerable<string> Replaced() =>
        from pair in columns.Zip(empties)
        where pair.Second == 0 && named.Contains(pair.First.Setting)
        select $"{pair.First.Key}: every row of {table.Name} has its own, so this one does nothing.";

    private DesignPoint Read(int index, Row row)
    {
        string place = Invariant($"{table.Place(row.Line)} (point {index}): ");
        string[] typed = new string[columns.Length];
        bool IsGiven(int i) => !SkippedRows.IsMissing(row.Cells[i]);
        for (int i = 0; i < columns.Length; i++)
        {
            typed[i] = IsGiven(i) ? columns[i].Typed(row.Cells[i], row.Line, numbers, HasDecimalCommas(row, i)) : "";
        }

        Scenario scenario = TomlText.At(place, () => Changed([.. order.Where(IsGiven)], typed));
        for (int i = 0; i < columns.Length; i++)
        {
            empties[i] += IsGiven(i) || !columns[i].IsUsedBy(scenario) ? 0 : 1;
        }

        string[] cells = [.. columns.Select((column, i) => column.Shown(scenario, typed[i]))];
        return new(index, place, cells, scenario) { Label = LabelOf(row) };
    }

    /// <summary>The basis with some columns' values: first whole settings, then their files, and then parts.</summary>
    private Scenario Changed(int[] given, string[] typed)
    {
        Scenario scenario = basis;
        foreach (int i in given.Where(i => columns[i].Setting is not null))
        {
            scenario = columns[i].Apply(scenario, typed[i], folder);
            scenario = columns[i].Key == Parameters.BinsOption ? WithNamedLead(scenario) : scenario;
        }

        scenario = Origin.ReadFiles(scenario, Remembered);
        int[] parts = [.. given.Where(i => columns[i].Setting is null)];
        AxisTarget[] targets = [.. parts.Select(i => AxisTarget.Of(columns[i].Key, scenario))];
        AxisTarget.RequireApart(targets);
        return AxisTarget.Applied(scenario, targets, [.. parts.Select(i => columns[i].Number(typed[i]))]);
    }

    /// <summary>
    /// Without a column for it, words in a first column that has no heading serve, as R and pandas write.
    /// </summary>
    private string LabelOf(Row row)
    {
        bool hasRowNames = table.Headings[0].Length == 0 && row.Label.Any(char.IsLetter);
        string label = table.TitleColumn is null && hasRowNames ? row.Label : row.Title;
        return SkippedRows.IsMissing(label) ? "" : Text.Printable(label.ReplaceLineEndings(" "));
    }

    /// <summary>A row's start replaces the basis's lead, unless that was asked for together with the design.</summary>
    private Scenario WithNamedLead(Scenario scenario)
    {
        if (named.Any(setting => setting.Name == CampaignParameters.Lead))
        {
            return scenario with { InitialLead = basis.InitialLead };
        }

        if (scenario.InitialLead != basis.InitialLead)
        {
            table.Warn($"{table.Name}: a row's initial-file replaces the scenario's initial-lead.");
        }

        return scenario;
    }

    /// <summary>Nobody writes 0,02 for a list. Whether 0,2 is one depends on the table's other numbers.</summary>
    private bool HasDecimalCommas(Row row, int column)
    {
        string cell = row.Cells[column];
        bool isList = columns[column].Setting is { IsList: true, IsWhole: false };
        if (hasDecimalCommas || !isList || !CommaNumber().IsMatch(cell))
        {
            return hasDecimalCommas;
        }

        bool isNumber = cell.Split(',')[1] is ['0', _, ..];
        if (!isNumber && table.Delimiter != ',')
        {
            table.Remark(row.Line, $"{columns[column].Key} is read as a list of two. For one number, write a point.");
        }

        return isNumber;
    }

    [GeneratedRegex("^-?[0-9]+,[0-9]+$")]
    private static partial Regex CommaNumber();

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
