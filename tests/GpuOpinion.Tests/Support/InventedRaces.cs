using MathNet.Numerics.Distributions;

namespace GpuOpinion.Tests;

/// <summary>Races that the model itself makes up, from settings that a test knows.</summary>
internal static class InventedRaces
{
    public const int Days = 40;

    public static readonly DateOnly FirstDay = new(2030, 3, 1), VoteDate = FirstDay.AddDays(Days);

    public static readonly Scenario Truth = Scenario.Preset("election")
        .Set(
            "cells=20 record=none mu=0.0005 news=0.012 poll-error=0.03 pollster-error=0.02 poll-noise=0.015 runs=1000");

    /// <summary>A forecast of the first race, with the day of the vote.</summary>
    public static Scenario Forecast => Truth with { RealPolls = Of(Truth, 1)[0].Polls, VoteDate = VoteDate };

    /// <summary>
    /// Each is a run with a simulated poll every other day, to which people react as they would to a real one. The
    /// pollsters' own errors are added afterward, so they must be 0 where polls move people.
    /// </summary>
    public static PastRace[] Of(Scenario truth, int count)
    {
        const int sample = 1500, pollsters = 4;
        int[] days = [.. Enumerable.Range(0, Days / 2).Select(i => 2 * i)];
        Ensemble runs = Simulate(truth with
        {
            Time = Days,
            TimeNodes = Days + 1,
            Polls = [.. days.Select(day => Math.Max(1e-12, day))],
            PollSample = [sample],
            Undecided = 0,
            PollsterError = 0,
            PollNoise = 0,
            Runs = count,
            Seed = 77,
        });
        var normal = new Normal(new Random(5));
        PastRace Race(int run)
        {
            double[] leans = [.. normal.Samples().Take(pollsters).Select(z => truth.PollsterError * z)];
            RealPoll Poll(int day, int i)
            {
                double gap = runs.Polls[i][run] + leans[i % pollsters] + (truth.PollNoise * normal.Sample());
                return new(FirstDay.AddDays(day), sample, (1 + gap) / 2, (1 - gap) / 2, $"P{i % pollsters}");
            }

            return new($"race {run}", VoteDate, 1 + runs.Votes[run], 1 - runs.Votes[run], [.. days.Select(Poll)]);
        }

        return [.. Enumerable.Range(0, count).Select(Race)];
    }

    public static string PollsCsv(IEnumerable<PastRace> races) => string.Concat(
        races.SelectMany(
            race => race.Polls,
            (race, p) => Invariant($"{race.Name},{p.Date:O},{p.Pollster},{p.Sample},{p.Yes},{p.No}\n"))
            .Prepend("race,date,pollster,sample,yes,no\n"));

    public static string ResultsCsv(IEnumerable<PastRace> races) => string.Concat(
        races.Select(
            (race, i) =>
                Invariant($"{race.Name},{race.VoteDate:O},{race.Yes},{race.No},{(i % 2 == 0 ? "even" : "odd")}\n"))
            .Prepend("race,vote-date,yes,no,set\n"));
}
