namespace GpuOpinion.Input;

/// <summary>Parses a table's dates. Whether 3/1/12 is in March is settled by its other dates, or refused.</summary>
/// <param name="table">The table.</param>
/// <param name="columns">The column of the dates, and then any others that are written the same way.</param>
internal sealed class DateReader(Table table, params int[] columns)
{
    private readonly Dictionary<string, WrittenDate?> known = [];
    private bool? isDayFirst;

    /// <summary>The day, or the last day of a range.</summary>
    /// <param name="text">The cell.</param>
    /// <param name="line">Its line.</param>
    /// <param name="year">The row's cell in a column of years, for a date that has none.</param>
    public DateOnly Read(string text, int line, string year = "")
    {
        InputException Fault(string cause) =>
            table.Fault(line, $"{Text.Quote(table.Headings[columns[0]])} is '{Text.Quote(text)}', {cause}");
        if (!known.TryGetValue(text, out WrittenDate? written))
        {
            known[text] = written = WrittenDate.Of(text);
        }

        if (written is not { } date)
        {
            throw Fault($"which is no date that we can read. Write it as {Dates.Example} or as 20-23 June 2016.");
        }

        if (date.IsOpen && date.Month != date.Day)
        {
            isDayFirst ??= Settle() ?? throw Fault(
                $"and no other row says whether its day or its month comes first. Write dates as {Dates.Example}.");
            date = isDayFirst.Value ? date with { Month = date.Day, Day = date.Month } : date;
        }

        int whole = date.Year ?? (Numbers.TryWhole(year, out int given) && given >= 1000
            ? given
            : throw Fault("which has no year. Give it one, or give all four digits in a column called year."));
        bool exists = whole <= 9999 && date.Month is >= 1 and <= 12
            && date.Day >= 1 && date.Day <= DateTime.DaysInMonth(whole, date.Month);
        return exists ? new DateOnly(whole, date.Month, date.Day) : throw Fault("and there is no such day.");
    }

    /// <summary>Reads the table once more. Null if no date has a day above 12.</summary>
    private bool? Settle()
    {
        (string? dayFirst, string? monthFirst) = (null, null);
        foreach (string cell in table.Glance(columns).SelectMany(cells => cells).Distinct())
        {
            foreach ((int first, int second)
                in WrittenDate.Of(cell) is { IsOpen: true } ? WrittenDate.OpenPairs(cell) : [])
            {
                dayFirst ??= first > 12 && second <= 12 ? cell : null;
                monthFirst ??= second > 12 && first <= 12 ? cell : null;
            }
        }

        if (dayFirst is not null && monthFirst is not null)
        {
            throw new InputException($"{table.Name}: '{Text.Quote(dayFirst)}' has the day first, and "
                + $"'{Text.Quote(monthFirst)}' the month. Write all dates one way, best as {Dates.Example}.");
        }

        return dayFirst is null && monthFirst is null ? null : dayFirst is not null;
    }
}
