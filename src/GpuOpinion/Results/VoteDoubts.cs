using GpuOpinion.Input;

namespace GpuOpinion.Results;

/// <summary>Warns of a table that can be read as one vote for each election, but looks like something else.</summary>
internal sealed class VoteDoubts(Table table, string column)
{
    /// <summary>The run numbers that are remembered, which bounds memory.</summary>
    private const int MostRuns = 200_000;

    /// <summary>Margins that are never negative and average this much are more likely shares.</summary>
    private const double ShareLikeMean = 0.2;

    private readonly HashSet<string> runs = [];
    private string? repeat;

    /// <summary>Where the table numbers its runs, if it does.</summary>
    public int? RunColumn { get; } = table.Headings
        .Select((heading, at) => Headings.IsRunNumber(heading) && !Text.Same(heading, column) ? at : (int?)null)
        .FirstOrDefault(at => at is not null);

    public void SeeRun(string run, int line)
    {
        if (RunColumn is null || repeat is not null || run.Length == 0)
        {
            return;
        }

        if (runs.Contains(run))
        {
            repeat = $"{table.Place(line)}: run numbers repeat, here {Text.Quote(run)}, and every row counts as an "
                + "election of its own. If the rows are steps or settings of one run, keep one row for each run.";
        }
        else if (runs.Count < MostRuns)
        {
            runs.Add(run);
        }
    }

    /// <summary>Gives the table its warnings, once all its rows are read.</summary>
    public void Warn(List<double> values, string? weight, VoteUnit? unit, bool inPercent, SkippedRows skipped)
    {
        string subject = $"{table.Name}: {Text.Quote(column)}";
        bool likeShares = values.Min() >= 0 && values.Max() > 0
            && (values.Average() >= ShareLikeMean || inPercent || Headings.IsShare(column));
        if (values.All(double.IsInteger) && values.Max() == 1 && values.Min() < 1)
        {
            string codes = string.Join(" and ", values.Distinct().Order().Select(Numbers.Show));
            table.Warn($"{subject} holds only {codes}, as single respondents would, but every row counts as a whole "
                + "election, with its yes less no. To start from a survey, give it as --initial-file.");
        }
        else if (unit is null && likeShares)
        {
            table.Warn($"{subject} is never negative, so it looks like shares for yes, but it is read as yes less no. "
                + "Give --unit share, or --unit margin to confirm.");
        }

        // With run numbers, a row is one election, and a column such as n is one of its settings.
        ColumnLook? look = weight is null ? ColumnLook.Amount(ColumnLook.Beside(table, column)) : null;
        if (look?.Heading is { } amount && (RunColumn is null || Headings.IsWeight(amount)))
        {
            table.Warn($"{table.Name} has a column '{Text.Quote(amount)}', which is not used: every row counts once. "
                + $"To use it, give --weight {Text.Typed(amount)}.");
        }

        if (repeat is not null)
        {
            table.Warn(repeat);
        }

        if (skipped.Total > SkippedRows.Many * (skipped.Total + values.Count))
        {
            table.Warn($"{subject} is missing in many rows; {skipped}.");
        }
    }
}
