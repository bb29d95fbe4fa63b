using System.Globalization;

namespace GpuOpinion.Pictures;

/// <summary>Round dates for an axis.</summary>
internal static class DateTicks
{
    private const int Most = 6;

    /// <summary>From the finest to the coarsest.</summary>
    private static readonly Func<DateOnly, bool>[] Rounds =
    [
        _ => true,
        date => date.DayNumber % 2 == 0,
        date => date.Day is 1 or 6 or 11 or 16 or 21 or 26,
        date => date.Day is 1 or 11 or 21,
        date => date.Day is 1 or 15,
        .. ((int[])[1, 2, 3, 6, 12]).Select(Func<DateOnly, bool> (months) =>
            date => date.Day == 1 && (date.Month - 1) % months == 0),
    ];

    public static DateOnly[] Between(DateOnly first, DateOnly last)
    {
        DateOnly[] days = [.. Enumerable.Range(0, last.DayNumber - first.DayNumber + 1).Select(first.AddDays)];
        return Rounds.Select(isRound => days.Where(isRound).ToArray())
            .FirstOrDefault(ticks => ticks.Length <= Most, []);
    }

    public static string Label(DateOnly date) => date.ToString("d MMM yyyy", CultureInfo.InvariantCulture);
}
