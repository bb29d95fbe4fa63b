using GpuOpinion.Statistics;
using MathNet.Numerics.Statistics;

namespace GpuOpinion.Bench;

/// <summary>How often the printed interval of a close race holds the chance of a much finer job.</summary>
internal static class Coverage
{
    /// <summary>Prints a table, and each miss as it comes. An interval that is in doubt counts as printed.</summary>
    public static void Print(int races, int firstSeed)
    {
        using var plain = new Engine(new EngineOptions { Backend = Backend.Cpu, Checks = Checks.None });
        using var checking = new Engine(new EngineOptions { Backend = Backend.Cpu });
        var trials = new List<Trial>();
        for (int seed = firstSeed; trials.Count(trial => trial.IsVote) < races; seed++)
        {
            if (new CloseRaces(seed).Draw(plain) is not { } race)
            {
                continue;
            }

            VoteSummary printed = checking.Run(race.Job).Summary;
            VoteSummary finer = plain.Run(race.Finer).Summary;
            foreach (Trial trial in Trials(race.Kind, printed, finer))
            {
                trials.Add(trial);
                if (!trial.IsCovered)
                {
                    Console.Error.WriteLine($"Race {seed} misses {trial.Truth:F3}. {trial.Kind}: {trial.Printed}");
                }
            }
        }

        Console.WriteLine("| Chance | Intervals | Covered | By sampling alone | In doubt | Median widening |");
        Console.WriteLine("|---|---|---|---|---|---|");
        PrintRow("**The vote, all races**", [.. trials.Where(trial => trial.IsVote)]);
        foreach (var kind in trials.OrderByDescending(trial => trial.IsVote).GroupBy(trial => trial.Kind))
        {
            PrintRow(kind.Key, [.. kind]);
        }
    }

    private static IEnumerable<Trial> Trials(string kind, VoteSummary printed, VoteSummary finer)
    {
        yield return new(kind, printed.Yes, finer.YesChance) { IsVote = true };
        foreach ((OutcomeSummary ours, OutcomeSummary truth) in printed.Groups.Zip(finer.Groups))
        {
            yield return new("A group's vote", ours.Yes, truth.YesChance);
        }

        if (printed.Seats is { } seats)
        {
            yield return new("The seats", seats.Margin.Yes, finer.Seats!.Margin.YesChance);
            yield return new("Seats and votes disagree", seats.Split, finer.Seats.SplitChance);
        }
    }

    private static void PrintRow(string name, Trial[] trials)
    {
        string Share(Func<Trial, bool> holds) => $"{100.0 * trials.Count(holds) / trials.Length:F1}%";
        double width = trials.Select(trial => trial.Printed.Interval.Width / trial.Sampling.Width).Median();
        string covered = Share(trial => trial.IsCovered);
        string bySampling = Share(trial => trial.Holds(trial.Sampling));
        string inDoubt = Share(trial => trial.Printed.InDoubt);
        Console.WriteLine($"| {name} | {trials.Length} | {covered} | {bySampling} | {inDoubt} | {width:F1} |");
    }

    private sealed record Trial(string Kind, Chance Printed, double Truth)
    {
        public bool IsVote { get; init; }

        public bool IsCovered => Holds(Printed.Interval);

        public Interval Sampling => Interval.OfChance(Printed.Value, Printed.Runs!.Value);

        public bool Holds(Interval interval) => interval.Low <= Truth && Truth <= interval.High;
    }
}
