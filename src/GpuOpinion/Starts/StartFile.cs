using GpuOpinion.Input;
using GpuOpinion.Starts;

namespace GpuOpinion;

/// <summary>
/// A file of starting opinions: bins under the headings from, to and share, or answers to one question, with a row
/// for each respondent or for each answer. Give its <see cref="StartReading.Bins"/> to a scenario.
/// </summary>
/// <param name="Path">The file, or "-" for standard input.</param>
public sealed record StartFile(string Path)
{
    /// <summary>The heading of the answers; null for a file of bins.</summary>
    public string? Column { get; init; }

    /// <summary>
    /// The heading of the weights or counts. By default each answer counts once, and bins take share.
    /// </summary>
    public string? Weight { get; init; }

    /// <summary>
    /// From the firmest no to the firmest yes: numbers as in "1:7" or "7:1", or labels as in "No,Undecided,Yes".
    /// For a file of bins it is the scale of the edges, by default "-1:1".
    /// </summary>
    public string? Scale { get; init; }

    /// <summary>Reads the file, in bounded memory.</summary>
    /// <exception cref="InputException">It cannot be read; the message gives the line and the cause.</exception>
    public StartReading Read()
    {
        AnswerScale? scale = Scale is null ? null : AnswerScale.Parse(Scale);
        using TextFile file = TextFile.Open(Path, TextFile.LargeLimit);
        var head = new TableHead(file);
        string[] columns = Column is null ? ["from", "to", Weight ?? "share"] : [Column, .. Weights];
        if (head.Find(columns) is { } header)
        {
            var table = new Table(file, header);
            return Column is null ? BinTable.Read(table, columns[2], scale) : ReadAnswers(table, Column, scale);
        }

        Table? guess = head.Guess() is { } guessed ? new Table(file, guessed) : null;
        if (Column is null && scale is not null && guess is { Headings: [var only] } && Weight is null)
        {
            return ReadAnswers(guess, only, scale);
        }

        string advice = Column is null && guess is not null ? " " + StartAdvice.ForTable(guess, this) : "";
        throw new InputException(Table.DescribeMissing(file, head, columns) + advice);
    }

    private IEnumerable<string> Weights => Weight is null ? [] : [Weight];

    private StartReading ReadAnswers(Table table, string column, AnswerScale? scale) =>
        AnswerTable.Read(table, column, Weight, scale ?? StartAdvice.RequireOpinions(table, column));
}
