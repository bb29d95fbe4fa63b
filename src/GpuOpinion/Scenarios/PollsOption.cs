using GpuOpinion.Input;
using GpuOpinion.Surveys;

namespace GpuOpinion.Scenarios;

/// <summary>
/// A setting that names the file of real polls, or says how to read it. As with a <see cref="StartOption"/>, setting
/// one reads nothing, and only what was read is written back.
/// </summary>
internal sealed record PollsOption(string Name, string Meaning, string Allowed, Func<PollsFile, string, PollsFile> Put)
    : Parameter(Name, Meaning, Allowed)
{
    private bool NamesFile => Name == PollsFile.Option;

    public override Scenario Set(Scenario scenario, string text)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            throw new InputException($"{Name}: '' is not allowed; it takes {Allowed}.");
        }

        if (NamesFile && Declare.IsNone(text.Trim()))
        {
            return scenario with { RealPolls = [] };
        }

        PollsFile file = Put(scenario.Origin.Polls, text.Trim());
        file.Headings();
        Array.ForEach([.. file.Where], condition => RowFilter.Sides(PollsFile.WhereOption, condition));
        return scenario with { Origin = scenario.Origin with { Polls = file, PollsReading = null } };
    }

    public override void Check(Scenario scenario)
    {
        PollsFile file = scenario.Origin.Polls;
        if (NamesFile && file.Path.Length == 0 && (file.Columns is not null || file.Where.Count > 0))
        {
            string option = file.Columns is null ? PollsFile.WhereOption : PollColumns.Option;
            throw new InputException($"{option}: it says how to read a {Name}, and none is given.");
        }

        if (NamesFile)
        {
            RealPollsToml.Check(scenario.RealPolls);
        }
    }

    public override object? Value(Scenario scenario) => NamesFile ? scenario.IsForecast : null;

    public override string? Show(Scenario scenario) =>
        NamesFile && scenario.RealPolls.Count > 0 ? RealPollsToml.Of(scenario.RealPolls) : null;
}
