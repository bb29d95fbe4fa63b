using GpuOpinion.Input;

namespace GpuOpinion.Starts;

/// <summary>
/// The options to type for a file that was given without them. It suggests, and never decides a direction.
/// </summary>
internal static class StartAdvice
{
    private const int MostAnswers = 20_000;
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
            string amount = Amount(table, "") ?? other ?? "NAME";
            return $"To read these bins, add: --initial-weight {Text.Typed(amount)}";
        }

        string[] names = [.. table.Headings.Where(name => table.Headings.Count(o => Text.Same(o, name)) == 1)];
        string? column = names.FirstOrDefault(name => AnswerWords.Contains(Text.Folded(name)))
            ?? names.FirstOrDefault(name => !IdentifierWords.Contains(Text.Folded(name)) && !Headings.IsAmount(name));
        if (column is null)
        {
            return "For answers, add: --initial-column NAME --initial-scale LOW:HIGH";
        }

        string? weight = asked.Weight ?? Amount(table, column);
        string scale = asked.Scale is null ? ScaleOf(table, column) : Text.Typed(asked.Scale);
        return "A file of bins has the columns from, to, share. For answers, name their column and their scale "
            + $"from the firmest no to the firmest yes, such as: --initial-column {Text.Typed(column)} "
            + (weight is null ? "" : $"--initial-weight {Text.Typed(weight)} ")
            + $"--initial-scale {scale}";
    }

    /// <summary>The scale −1:1 for a column that plainly holds opinions. Any other needs its scale given.</summary>
    public static AnswerScale RequireOpinions(Table table, string column)
    {
        double[] values = NumbersIn([.. Answers(table, column).Keys]);
        if (values.All(value => Math.Abs(value) <= 1) && values.Any(value => value is > -1 and < 0))
        {
            return new NumberScale(-1, 1);
        }

        throw new InputException($"initial-scale: the answers in {Text.Quote(column)} of {table.Name} need it. "
            + $"{Direction}: --initial-scale {ScaleOf(table, column)}");
    }

    /// <summary>
    /// The range of a column's answers without their codes, or their labels if those have a known order, as an option's
    /// value. Where they have none, it lists them after a value that is plainly to be replaced.
    /// </summary>
    public static string ScaleOf(Table table, string column)
    {
        OrderedDictionary<string, long> counts = Answers(table, column);
        string[] answers = [.. counts.Keys.DistinctBy(LabelScale.Key)];
        double[] values = NumbersIn(answers);
        if (values.Length > 1 && 2 * values.Length > answers.Length)
        {
            return RangeOf(counts, values).ToString();
        }

        bool isOrdered = answers.Sum(answer => Math.Abs(Side(answer))) == 2 && answers.Length <= 3;
        return isOrdered ? Text.Typed(new LabelScale([.. answers.OrderBy(Side)]).ToString())
            : answers.Length is >= 2 and <= MostLabels ? $"NO,...,YES (put these in order: {Text.List(answers)})"
            : "LOW:HIGH";
    }

    private static NumberScale RangeOf(OrderedDictionary<string, long> counts, double[] values)
    {
        if (values.Min() is > -1 and < 0 && values.Max() <= 1)
        {
            return new NumberScale(-1, 1);
        }

        var evidence = new ScaleEvidence(counts
            .Where(one => Spelling.Of(one.Key) is not null)
            .AggregateBy(one => Spelling.Of(one.Key)!.Value.Value, 0L, (sum, one) => sum + one.Value)
            .ToDictionary());
        (double low, double high) = evidence.Answers();
        (low, high) = evidence.Rounded(low, high);
        return new NumberScale(low, high);
    }

    private static string? Amount(Table table, string column) =>
        ColumnLook.Amount(ColumnLook.Beside(table, column))?.Heading;

    private static int Side(string label) => Text.Folded(label) switch
    {
        "NO" => -1,
        "YES" => 1,
        _ => 0,
    };

    /// <summary>How often each is given, in the whole table, since that may be sorted.</summary>
    private static OrderedDictionary<string, long> Answers(Table table, string column)
    {
        var counts = new OrderedDictionary<string, long>();
        IEnumerable<string> cells = table.Rows(table.IndexOf(column))
            .Select(row => row.Cells[0])
            .Where(cell => !SkippedRows.IsMissing(cell));
        foreach (string cell in cells.TakeWhile(_ => counts.Count < MostAnswers))
        {
            counts[cell] = counts.GetValueOrDefault(cell) + 1;
        }

        return counts;
    }

    private static double[] NumbersIn(string[] answers) =>
        [.. answers.Select(answer => Spelling.Of(answer)?.Value).OfType<double>()];
}
