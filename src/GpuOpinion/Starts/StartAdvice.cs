using GpuOpinion.Input;

namespace GpuOpinion.Starts;

/// <summary>
/// The options to type for a file that was given without them. It suggests, and never decides a direction.
/// </summary>
internal static class StartAdvice
{
    private const int SampleRows = 5000;
    private const int MostLabels = 12;

    private const string Direction =
        "The scale runs from the firmest no to the firmest yes, so check its order and ends";

    private static readonly string[] AnswerWords = ["ANSWER", "OPINION", "RESPONSE", "VOTE", "CHOICE", "OPTION"];
    private static readonly string[] IdentifierWords = ["", "ID", "ROWNAMES", "CASEID", "RESPONDENT", "#"];

    /// <summary>For a table that is no file of bins, and whose column of answers was not named.</summary>
    public static string ForTable(Table table, StartFile asked)
    {
        if (table.Has("from") && table.Has("to"))
        {
            string? other = table.Headings.FirstOrDefault(name => !Text.Same(name, "from") && !Text.Same(name, "to"));
            string amount = Headings.Amount(table, "") ?? other ?? "NAME";
            return $"To read these bins, add: --initial-weight {Text.Typed(amount)}";
        }

        string[] names = [.. table.Headings.Where(name => table.Headings.Count(o => Text.Same(o, name)) == 1)];
        string? column = names.FirstOrDefault(name => AnswerWords.Contains(Text.Folded(name)))
            ?? names.FirstOrDefault(name => !IdentifierWords.Contains(Text.Folded(name)) && !Headings.IsAmount(name));
        if (column is null)
        {
            return "For answers, add: --initial-column NAME --initial-scale LOW:HIGH";
        }

        string? weight = asked.Weight ?? Headings.Amount(table, column);
        string scale = asked.Scale is null ? ScaleOf(table, column) : Text.Typed(asked.Scale);
        return "A file of bins has the columns from, to, share. For answers, name their column and their scale "
            + $"from the firmest no to the firmest yes, such as: --initial-column {Text.Typed(column)} "
            + (weight is null ? "" : $"--initial-weight {Text.Typed(weight)} ")
            + $"--initial-scale {scale}";
    }

    /// <summary>The scale −1:1 for a column that plainly holds opinions. Any other needs its scale given.</summary>
    public static AnswerScale RequireOpinions(Table table, string column)
    {
        double[] values = NumbersIn(Answers(table, column));
        if (values.All(value => Math.Abs(value) <= 1) && values.Any(value => value is > -1 and < 0))
        {
            return new NumberScale(-1, 1);
        }

        throw new InputException($"initial-scale: the answers in {Text.Quote(column)} of {table.Name} need it. "
            + $"{Direction}: --initial-scale {ScaleOf(table, column)}");
    }

    /// <summary>The range or the labels of a column's first answers, as an option's value.</summary>
    public static string ScaleOf(Table table, string column)
    {
        string[] answers = Answers(table, column);
        double[] values = NumbersIn(answers);
        if (values.Length > 1 && 2 * values.Length > answers.Length)
        {
            bool opinions = values.Min() is > -1 and < 0 && values.Max() <= 1;
            return (opinions ? new NumberScale(-1, 1) : new NumberScale(values.Min(), values.Max())).ToString();
        }

        return answers.Length is >= 2 and <= MostLabels
            ? Text.Typed(new LabelScale([.. answers.OrderBy(Side)]).ToString())
            : "LOW:HIGH";
    }

    private static int Side(string label) => Text.Folded(label) switch
    {
        "NO" => -1,
        "YES" => 1,
        _ => 0,
    };

    private static string[] Answers(Table table, string column) =>
    [
        .. table.Rows(table.IndexOf(column))
            .Take(SampleRows)
            .Select(row => row.Cells[0])
            .Where(cell => !SkippedRows.IsMissing(cell))
            .DistinctBy(LabelScale.Key),
    ];

    private static double[] NumbersIn(string[] answers) =>
        [.. answers.Select(answer => Spelling.Of(answer)?.Value).OfType<double>()];
}
