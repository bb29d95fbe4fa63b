using GpuOpinion.Input;
using GpuOpinion.Surveys;

namespace GpuOpinion;

/// <summary>Real polls, one to a row, in a CSV file or a workbook.</summary>
/// <param name="Path">The file, or - for standard input.</param>
public sealed record PollsFile(string Path)
{
    internal const string Option = "polls-file", WhereOption = "polls-where";

    /// <summary>Its own headings, as in <c>yes=remain,no=leave</c>. The obvious ones need not be given.</summary>
    public string? Columns { get; init; }

    /// <summary>Conditions such as <c>state=Ohio</c>. A row must meet one for each heading.</summary>
    public IReadOnlyList<string> Where { get; init; } = [];

    /// <summary>The headings by their keys.</summary>
    internal Dictionary<string, string> Headings()
    {
        try
        {
            return Columns is null ? [] : ColumnNames.Parse(Columns, PollColumns.Keys);
        }
        catch (FormatException hint)
        {
            string allowed = $"KEY=HEADING with commas between, for any of {Text.List(PollColumns.Keys)}";
            throw new InputException(
                $"{PollColumns.Option}: '{Text.Quote(Columns!)}' is not allowed; it takes {allowed}.{hint.Message}");
        }
    }

    /// <param name="byRace">Whether it holds many races, named in a column.</param>
    internal PollsReading Read(bool byRace)
    {
        using var file = TextFile.Open(Path, TextFile.LargeLimit);
        return new PollsTable(file, this, byRace).Read();
    }
}
