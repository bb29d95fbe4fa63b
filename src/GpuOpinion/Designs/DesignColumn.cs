using GpuOpinion.Input;
using GpuOpinion.Models;
using GpuOpinion.Scenarios;
using GpuOpinion.Studies;

namespace GpuOpinion.Designs;

/// <summary>A column of a design file.</summary>
/// <param name="Key">What it sets.</param>
/// <param name="Setting">Null if that is only a part of a setting, such as one poll's time.</param>
/// <param name="Numbers">Where it stands.</param>
internal sealed record DesignColumn(string Key, Parameter? Setting, NumberColumn Numbers)
{
    /// <summary>Columns that only label a row, as pandas and R add them.</summary>
    private static readonly string[] Labels =
        ["", "#", "point", "id", "index", "label", "name", "note", "notes", "comment", "remarks"];

    public bool NamesFile => ScenarioFile.NamesFile(Key);

    /// <summary>Parts come after the lists that they change.</summary>
    public int Rank => Setting is null ? int.MaxValue : Parameters.All.TakeWhile(other => other != Setting).Count();

    /// <summary>Whether a scenario's model has a use for it.</summary>
    public bool IsUsedBy(Scenario scenario) => Setting is null || UsedSettings.Of(scenario).Contains(Setting);

    public static bool IsKnown(string heading) =>
        SettingOf(Parameters.OfHeading(heading)) is not null || AxisTarget.IsPart(Parameters.OfHeading(heading));

    /// <summary>Where the column stands whose text names the points, if any does.</summary>
    public static int? TitleOf(Table table) => ((string[])["label", "name"])
        .SelectMany(name => table.Headings.Index().Where(at => Text.Same(at.Item, name)))
        .Select(at => (int?)at.Index)
        .FirstOrDefault();

    /// <exception cref="InputException">A heading is no setting, or is there twice.</exception>
    public static DesignColumn[] Of(Table table)
    {
        var columns = new List<DesignColumn>();
        foreach ((int index, string heading) in table.Headings.Index())
        {
            string name = Parameters.OfHeading(heading);
            if (Labels.Contains(name) || name.StartsWith("unnamed:", StringComparison.Ordinal))
            {
                continue;
            }

            if (!IsKnown(heading))
            {
                string hint = Text.SuggestOrList(name, [.. Parameters.All.Select(p => p.Name), .. AxisTarget.Examples]);
                throw new InputException($"{table.Name}: the column '{Text.Quote(heading)}' is not a setting.{hint} "
                    + "A column called note is left out.");
            }

            Parameter? setting = SettingOf(name);
            var column = new DesignColumn(setting?.Name ?? name, setting, new NumberColumn(index));
            if (columns.Any(other => other.Key == column.Key))
            {
                throw new InputException($"{table.Name}: two columns are called '{column.Key}'.");
            }

            columns.Add(column);
        }

        if (columns.Count == 0)
        {
            throw new InputException($"{table.Name}: no column is a setting. The headings are {table.ListedHeadings}.");
        }

        return [.. columns];
    }

    /// <summary>A cell as it would be typed after the option.</summary>
    public string Typed(string cell, int line, NumberReader reader, bool hasDecimalCommas)
    {
        // In a real setting, a point marks decimals unless the file is one of decimal commas.
        bool takesPoints = !hasDecimalCommas && !AxisTarget.IsWhole(Key);
        string Number(string text) =>
            !(takesPoints && Input.Numbers.TryReal(text, out _)) && reader.Read(text, line, Numbers) is { } value
                ? Input.Numbers.Show(value)
                : text;
        switch (Setting)
        {
            case { IsRepeated: true }:
                return cell.ReplaceLineEndings(";");
            case { IsList: true }:
                char[] separators = hasDecimalCommas ? [' ', '\n'] : [' ', '\n', ','];
                IEnumerable<string> rows = cell.Trim('[', ']', '(', ')').Split('/', ']').Select(row => string.Join(
                    ',',
                    row.Trim(',', ' ', '[').Split(separators, StringSplitOptions.RemoveEmptyEntries).Select(Item)));
                return cell is "[]" or "()" ? "none" : string.Join('/', rows);
            case null or { IsNumeric: true }:
                return Number(cell);
            default:
                return cell.ReplaceLineEndings(" ");
        }

        string Item(string text) => text.TrimEnd(',').Contains(',') ? Number(text.TrimEnd(',')) : text.TrimEnd(',');
    }

    /// <summary>Sets a whole setting. Files are looked for from a folder.</summary>
    public Scenario Apply(Scenario scenario, string typed, string folder) => Setting!.Set(
        scenario,
        Setting.IsRepeated ? typed.Replace(';', '\n')
        : NamesFile && !Declare.IsNone(typed) ? PathOf(typed, folder)
        : typed);

    /// <summary>The value of a part of a setting.</summary>
    public double Number(string typed) => Input.Numbers.TryReal(typed, out double value)
        ? value
        : throw new InputException($"{Text.Quote(Key)}: '{Text.Quote(typed)}' is not allowed; it takes a number.");

    /// <summary>For the table of results: the value that was run, if it is a single one, or else the cell.</summary>
    public string Shown(Scenario scenario, string typed)
    {
        if (Setting is null or StartOption or PollsOption or NetworkOption or { IsList: true } or { IsTables: true })
        {
            return typed;
        }

        string value = Setting.Show(scenario)?.Trim('"') ?? "none";
        return value.EndsWith(".0", StringComparison.Ordinal) ? value[..^2] : value;
    }

    private static string PathOf(string typed, string folder) => Path.GetFullPath(TextFile.AtHome(typed), folder);

    private static Parameter? SettingOf(string name) =>
        Parameters.All.FirstOrDefault(setting => setting.Name == name || (setting.IsRepeated && setting.Key == name));
}
