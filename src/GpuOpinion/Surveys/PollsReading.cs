namespace GpuOpinion.Surveys;

/// <summary>What a file of polls held.</summary>
/// <param name="Races">Each race's polls, by its folded name. That of a single race is empty.</param>
/// <param name="Form">How it was read: its unit, and the headings that were found.</param>
/// <param name="LeftOut">How many rows were left out for each reason.</param>
/// <param name="Warnings">What was doubtful in it.</param>
internal sealed record PollsReading(
    IReadOnlyDictionary<string, List<RealPoll>> Races,
    string Form,
    IReadOnlyDictionary<string, int> LeftOut,
    IReadOnlyList<string> Warnings);
