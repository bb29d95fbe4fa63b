using GpuOpinion.Input;

namespace GpuOpinion.Starts;

/// <summary>Reads a start from answers: a row for each respondent, a frequency table or a poll's toplines.</summary>
internal sealed class AnswerTable
{

    private readonly Table table;
    private readonly AnswerScale scale;
    private readonly NumberColumn answers;
    private readonly NumberColumn? weights;
    private readonly NumberReader numbers;
    private readonly Dictionary<string, int> labels = [];
    private readonly AnswerTally tally;
    private readonly SkippedRows skipped = new();
    private readonly PercentSigns weightSigns;
    private double skippedWeight;
    private bool sawGarbled;

    private AnswerTable(Table table, string column, string? weight, AnswerScale scale)
    {
        this.table = table;
        this.scale = scale;
        answers = new NumberColumn(table.IndexOf(column), (scale as NumberScale)?.Largest ?? 0);
        weights = weight is null ? null : new NumberColumn(table.IndexOf(weight), IsRelative: true);
        weightSigns = new PercentSigns(table, "weights");
        NumberColumn?[] numeric = [scale is NumberScale ? answers : null, weights];
        numbers = new NumberReader(table, [.. numeric.OfType<NumberColumn>()]);
        foreach ((int point, string label) in ((scale as LabelScale)?.Labels ?? []).Index())
        {
            labels[LabelScale.Key(label)] = point;
        }

        tally = new AnswerTally((scale as NumberScale)?.Points ?? labels.Count);
    }

    private string Column => Text.Quote(table.Headings[answers.Index]);

    public static StartReading Read(Table table, string column, string? weight, AnswerScale scale)
    {
        if (weight is not null && Text.Same(column, weight))
        {
            throw new InputException($"initial-weight: '{Text.Quote(weight)}' is the column of the answers.");
        }

        var doubts = new AnswerDoubts(table, table.Headings[table.IndexOf(column)], scale);
        return new AnswerTable(table, column, weight ?? doubts.UnnamedWeight(), scale).Read(doubts);
    }

    private StartReading Read(AnswerDoubts doubts)
    {
        // A respondent may give the mean answer, or weigh as much as all the others, and is no total for that.
        var totals = new Totals(table, numbers)
        {
            Amounts = weights is null ? [] : [(1, weights)],
            Values = scale is NumberScale && answers.Index > 0 ? [(0, answers)] : [],
            IsTrue = row => scale is NumberScale
                ? !row.Label.Any(char.IsLetter) && row.Cells[0].Length > 0
                : labels.ContainsKey(LabelScale.Key(row.Cells[0])),
        };
        foreach (Row row in totals.Without(table.Rows(answers.Index, weights?.Index ?? answers.Index)))
        {
            Add(row);
        }

        RequireAnswers();
        doubts.Warn(tally, skipped, skippedWeight);
        string weighted = weights is null ? "" : $", weighted by {Text.Quote(table.Headings[weights.Index])}";
        string binning = tally.IsOnPoints ? "a bin for each point" : "mapped linearly";
        return new StartReading
        {
            Bins = tally.Bins,
            Answers = tally.Answers,
            Yes = tally.Yes / tally.Total,
            No = tally.No / tally.Total,
            Middle = tally.Middle / tally.Total,
            EffectiveSample = EffectiveSample(),
            SkippedRows = skipped,
            Source = Invariant($"{tally.Answers} answers in {Column}{table.OfSheet}{weighted}, on {scale} ({binning})"),
            Warnings = table.Warnings,
        };
    }

    /// <summary>A row stands for one respondent, unless its weight is a count or no answer comes twice.</summary>
    private long? EffectiveSample()
    {
        string? heading = weights is null ? null : table.Headings[weights.Index];
        bool isTable = heading is not null && !Headings.IsWeight(heading)
            && (Headings.IsAmount(heading) || tally.Answers <= tally.Bins.Length);
        if (!isTable)
        {
            return (long)Math.Round(tally.Total / tally.SquaredWeights * tally.Total);
        }

        return tally.HasWholeWeights && Headings.IsCount(heading!) ? (long)tally.Total : null;
    }

    private void Add(Row row)
    {
        (double Opinion, int? Point)? answer = Place(row.Cells[0], row.Line);
        if (answer is null)
        {
            // A row of notes has no weight either, which is no fault.
            skipped.Add(row.Cells[0]);
            skippedWeight += weights is null ? 1 : Math.Max(0, numbers.Read(row.Cells[1], row.Line, weights) ?? 0);
            return;
        }

        double? weight = weights is null ? 1 : numbers.ReadWeight(row.Cells[1], row.Line, weights);
        if (weight is null)
        {
            skipped.Add(SkippedRows.NoWeight);
            return;
        }

        if (weights is not null && weight > 0)
        {
            weightSigns.Require(row.Cells[1], row.Line);
        }

        tally.Add(answer.Value.Opinion, answer.Value.Point, weight.Value);
    }

    /// <summary>Where an answer lies; null if it is not on the scale.</summary>
    private (double Opinion, int? Point)? Place(string text, int line)
    {
        if (scale is not NumberScale range)
        {
            if (!labels.TryGetValue(LabelScale.Key(text), out int label))
            {
                return null;
            }

            return (((2.0 * label) - (labels.Count - 1)) / (labels.Count - 1), label);
        }

        // On a scale such as 0:100, an answer of 40% is 40.
        bool inPercent = range.Largest > 1 && text.EndsWith('%');
        double value = numbers.Read(inPercent ? text[..^1].TrimEnd() : text, line, answers) ?? double.NaN;
        if (double.IsNaN(value) && !sawGarbled && text.Any(char.IsDigit))
        {
            sawGarbled = true;
            table.Warn($"{table.Place(line)}: {Column} is '{Text.Quote(text)}', which is no plain number. "
                + "Such answers are skipped.");
        }

        double opinion = range.Opinion(value);
        if (!(Math.Abs(opinion) <= 1))
        {
            return null;
        }

        return (opinion, range.Points > 0 && double.IsInteger(value) ? (int)Math.Abs(value - range.Low) : null);
    }

    private void RequireAnswers()
    {
        if (tally.Answers == 0)
        {
            throw new InputException(skipped.Total == 0
                ? $"{table.Name}: there are no answers under the header."
                : $"{table.Name}: no answer in {Column} can be used on the scale {Text.Quote($"{scale}")}; {skipped}."
                    + string.Concat(table.Warnings.Select(warning => " " + warning)));
        }

        if (tally.Total == 0)
        {
            throw new InputException($"{table.Name}: every weight is 0.");
        }
    }
}
