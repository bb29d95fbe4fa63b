using GpuOpinion.Forecasts;
using GpuOpinion.Input;

namespace GpuOpinion;

/// <summary>An election that has been held, with its polls and its result.</summary>
/// <param name="Name">What tables and messages call it.</param>
/// <param name="VoteDate">The day of the vote.</param>
/// <param name="Yes">The votes for yes, as a count or a share.</param>
/// <param name="No">Those for no, in the same unit.</param>
/// <param name="Polls">Its polls. Any after the vote are left out.</param>
public sealed record PastRace(string Name, DateOnly VoteDate, double Yes, double No, IReadOnlyList<RealPoll> Polls)
{
    /// <summary>The result: yes less no, among those who took a side.</summary>
    public double Gap => (Yes - No) / (Yes + No);

    /// <summary>Reads the races that have both polls and a result, in the order of the results.</summary>
    /// <param name="polls">A table of polls with a column <c>race</c>.</param>
    /// <param name="results">A table with <c>race</c>, <c>vote-date</c>, <c>yes</c> and <c>no</c>.</param>
    /// <param name="resultsWhere">Conditions such as <c>set=early</c>. A row must meet one for each heading.</param>
    /// <param name="warn">Is told what was left out or doubtful.</param>
    /// <exception cref="InputException">A file is not valid, or no race is in both.</exception>
    public static IReadOnlyList<PastRace> Read(
        PollsFile polls,
        string results,
        IReadOnlyList<string>? resultsWhere = null,
        Action<string>? warn = null)
    {
        ArgumentNullException.ThrowIfNull(polls);
        var files = new RaceFiles(polls, results, resultsWhere ?? []);
        Array.ForEach([.. files.Warnings], warning => warn?.Invoke(warning));
        return files.Races;
    }

    internal string Title => $"the race '{Text.Quote(Name)}'";
}
