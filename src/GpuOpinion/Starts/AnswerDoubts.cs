using GpuOpinion.Input;

namespace GpuOpinion.Starts;

/// <summary>Warns of a table of answers that can be read as asked, but looks like something else.</summary>
internal sealed class AnswerDoubts(Table table, string column, AnswerScale scale)
{
    /// <summary>The most rows that are looked at to tell a frequency table from respondents.</summary>
    private const int LongestFrequencyTable = 1001;

    /// <summary>Among so many answers, one end of a scale is not empty by chance.</summary>
    private const int Enough = 20;

    /// <summary>The heading of a frequency table's shares, whose rows would otherwise count alike.</summary>
    public string? UnnamedWeight()
    {
        ColumnLook[] others = ColumnLook.Beside(table, column);
        IEnumerable<Row> rows = table.Rows(table.IndexOf(column)).Take(LongestFrequencyTable);
        string[] answers = [.. rows.Select(row => row.Cells[0])];
        bool isEachOnce = answers.Length < LongestFrequencyTable && answers.Distinct().Count() == answers.Length;
        if (ColumnLook.Amount(others)?.Heading is { } amount)
        {
            string option = $"--initial-weight {Text.Typed(amount)}";
            bool isNamedSo = Headings.IsAmount(amount) && !Headings.IsWeight(amount);
            bool isCounts = isEachOnce && isNamedSo && table.Headings.Count <= 4;
            table.Warn(isCounts
                ? $"{table.Name} has each answer once, so '{Text.Quote(amount)}' is taken for their weights, "
                    + $"as by {option}."
                : $"{table.Name} has a column '{Text.Quote(amount)}', which looks like weights and is not used: every "
                    + $"row counts once. To weight the answers, add {option}.");
            return isCounts ? amount : null;
        }

        ColumnLook[] unused =
            [.. others.Where(one => one.Values.Length > 1 && one.Values.Min() >= 0 && !one.IsRowNumbers)];
        if (isEachOnce && unused.Length > 0 && IsToplines(answers, unused[0]))
        {
            table.Warn($"{table.Name} has each answer once, beside numbers that are not used "
                + $"({Text.List(unused.Select(one => one.Heading), 5)}): every row counts once. If those are counts or "
                + "shares, name the one to use with --initial-weight.");
        }

        return null;
    }

    /// <summary>Once all rows are read.</summary>
    public void Warn(AnswerTally tally, SkippedRows skipped, double skippedWeight)
    {
        double ofRows = (double)skipped.Total / (skipped.Total + tally.Answers);
        double ofWeight = skippedWeight / (skippedWeight + tally.Total);
        if (Math.Max(ofRows, ofWeight) > SkippedRows.Many)
        {
            string part = ofRows > SkippedRows.Many
                ? Invariant($"{100 * ofRows:0}% of the rows")
                : Invariant($"{100 * ofWeight:0}% of the weight");
            table.Warn($"{table.Name}: many answers in {Text.Quote(column)} are missing or off the scale, {part}; "
                + $"{skipped}. Check initial-scale.");
        }

        if (scale is LabelScale labels)
        {
            WarnOfUnseenLabels(labels, tally, [.. skipped.Said]);
        }
        else if (scale is NumberScale range && tally.IsOnPoints)
        {
            WarnOfLabelledEnds(tally, [.. skipped.Said.Where(kind => kind.Any(char.IsLetter))]);
            WarnOfCodes(range, tally);
        }
    }

    /// <summary>A few respondents may also differ. A table covers its scale, or stands in some order.</summary>
    private bool IsToplines(string[] answers, ColumnLook beside)
    {
        static bool IsSorted(double[] values) =>
            values.SequenceEqual(values.Order()) || values.SequenceEqual(values.OrderDescending());
        double[] numbers = [.. answers.Select(answer => Spelling.Of(answer)?.Value).OfType<double>()];
        return scale is not NumberScale range || (numbers.All(double.IsInteger)
            && (2 * numbers.Length > range.Points || IsSorted(numbers) || IsSorted(beside.Values)));
    }

    /// <summary>A label that nobody gave, beside answers that no label fits, may be misspelt.</summary>
    private void WarnOfUnseenLabels(LabelScale labels, AnswerTally tally, string[] unmatched)
    {
        foreach (string label in labels.Labels.Where((_, point) => unmatched.Length > 0 && tally.Rows[point] == 0))
        {
            table.Warn($"{table.Name}: nobody answered '{Text.Quote(label)}'.{Text.Suggest(label, unmatched)}");
        }
    }

    /// <summary>Statistics packages write a label in place of its number, and often only the ends have one.</summary>
    private void WarnOfLabelledEnds(AnswerTally tally, string[] words)
    {
        int emptyEnds = (tally.Rows[0] == 0 ? 1 : 0) + (tally.Rows[^1] == 0 ? 1 : 0);
        if (words.Length > 0 && emptyEnds >= (tally.Answers < Enough ? 2 : 1))
        {
            table.Warn($"{table.Name}: words in {Text.Quote(column)} are skipped ({Text.List(words, 4)}), while nobody "
                + $"is on {(emptyEnds == 1 ? "one end" : "the ends")} of {scale}. If they name the ends, give "
                + "initial-scale as a list of all its points in order, those words among them.");
        }
    }

    private void WarnOfCodes(NumberScale range, AnswerTally tally)
    {
        double Value(int point) => range.Low + (point * Math.Sign(range.High - range.Low));
        var answered = tally.Rows.Index().Where(one => one.Item > 0);
        var evidence = new ScaleEvidence(answered.ToDictionary(one => Value(one.Index), one => one.Item));
        (double low, double high) = (Math.Min(range.Low, range.High), Math.Max(range.Low, range.High));
        (double least, double most) = evidence.Answers();
        bool IsGiven(double end) => tally.Rows[(int)Math.Abs(end - range.Low)] > 0;
        NumberScale Like(double from, double to) => range.Low < range.High ? new(from, to) : new(to, from);
        double[] codes = [.. new[] { low, high }.Where(end => IsGiven(end) && (end < least || end > most))];
        if (codes.Length > 0)
        {
            (least, most) = evidence.Rounded(least, most);
            table.Warn($"{table.Name}: {Numbers.Show(codes[0])} in {Text.Quote(column)} stands alone beyond empty "
                + "points, as a code for a refusal would, but counts as the firmest answer. "
                + $"If it is a code, the scale is {Like(least, most)}.");
        }
        else if (evidence.Rounded(low, high) is var (from, to) && (from, to) != (low, high))
        {
            table.Warn($"{table.Name}: most answers in {Text.Quote(column)} are round, but the ends of {range} are "
                + Invariant($"not, so its middle is {(low + high) / 2}. The scale may be {Like(from, to)}."));
        }
    }
}
