using System.CommandLine;
using GpuOpinion.Forecasts;
using GpuOpinion.Input;
using GpuOpinion.Scenarios;

namespace GpuOpinion.Cli.Commands;

/// <summary>A command that studies past races, from a table of their polls and one of their results.</summary>
internal abstract class RacesVerb : Verb
{
    private const string Polls = "polls", Results = "results";

    /// <summary>The settings that belong to one race.</summary>
    private static readonly string[] OfOneRace = [PollsFile.Option, "campaign", "polls", "time", "time-nodes"];

    protected RacesVerb(string name, string description)
        : base(name, description)
    {
        const string ofPolls = "A table with race, date, sample, yes, no and perhaps pollster.";
        Arguments.Add(new Argument<string>(Polls) { Description = ofPolls });
        Arguments.Add(new Argument<string>(Results) { Description = "A table with race, vote-date, yes and no." });
        Value("scenario", "file", $"A TOML file of settings, in place of the preset {ForecastParameters.Preset}.");
        Options.Add(new Option<string[]>("--" + RaceFiles.WhereOption)
        {
            Description = $"The results to keep: {RowFilter.Allowed}.",
            HelpName = "value",
        });
    }

    public override string? StandardPreset(bool hasFile) => hasFile ? null : ForecastParameters.Preset;

    public sealed override int Execute(Job job)
    {
        PollsFile polls = new("");
        Scenario Shared(Scenario given)
        {
            polls = given.Origin.Polls with { Path = job.Argument<string>(Polls)! };
            return RaceSet.Shared(given) with { Origin = given.Origin with { Polls = new("") } };
        }

        Scenario scenario = job.Scenario(adapt: Shared, isSwept: true);
        Output output = job.Output();
        var files = new RaceFiles(
            polls,
            job.Argument<string>(Results)!,
            job.Argument<string[]>("--" + RaceFiles.WhereOption) ?? []);
        Report(job, files);
        return Execute(job, scenario, files.Races, output);
    }

    protected abstract int Execute(Job job, Scenario scenario, IReadOnlyList<PastRace> races, Output output);

    protected void AddStudy()
    {
        AddSettings([.. Parameters.Named(OfOneRace), .. ForecastParameters.Days]);
        AddOutput(resumes: true);
        AddEngine();
    }

    private static void Report(Job job, RaceFiles files)
    {
        int joined = files.Races.Sum(race => race.Polls.Count);
        int polls = files.Races.Sum(race => race.Polls.Count(poll => poll.Date <= race.VoteDate));
        KeyValuePair<string, int>[] leftOut =
        [
            .. files.Polls.LeftOut
                .Append(new("of other races", files.Polls.Races.Values.Sum(all => all.Count) - joined))
                .Append(new("after the vote", joined - polls))
                .Where(kind => kind.Value > 0),
        ];
        job.Terminal.Note(
            $"polls: {Text.Counted(polls, "poll")} of {Text.Counted(files.Races.Count, "race")} ({files.Polls.Form})");
        if (leftOut.Length > 0)
        {
            job.Terminal.Note("polls: left out are " + PollsReport.Counts(leftOut));
        }

        job.Terminal.Warn(files.Warnings);
    }
}
