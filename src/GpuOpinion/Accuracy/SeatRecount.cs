using GpuOpinion.Planning;
using GpuOpinion.Statistics;
using MathNet.Numerics.Distributions;

namespace GpuOpinion.Accuracy;

/// <summary>Recounts the seats of an ensemble's first runs, with each group's tie where its biases put it.</summary>
internal sealed class SeatRecount
{
    private readonly OutcomeTally tally;
    private readonly Contest vote;
    private readonly Contest[] districts;
    private readonly int seatsColumn;
    private readonly IReadOnlyList<double> weights;
    private readonly (double Majority, double Split) asRun;

    /// <param name="plan">The ensemble's.</param>
    /// <param name="tally">Its runs.</param>
    /// <param name="outcomes">The vote and each group's, by their columns.</param>
    public SeatRecount(Plan plan, OutcomeTally tally, IReadOnlyDictionary<int, CheckedOutcome> outcomes)
    {
        this.tally = tally;
        Columns columns = plan.Columns;
        Contest Of(int column, int seats) => new(outcomes[column], Scattered(column, outcomes[column].Grain), seats);
        vote = Of(0, 1);
        districts =
        [
            .. columns.In(columns.Groups).Zip(plan.Society.Groups)
                .Where(pair => pair.Second.Seats > 0)
                .Select(pair => Of(pair.First, pair.Second.Seats)),
        ];
        seatsColumn = columns.Seats!.Value;
        weights = columns.Weight is { } weight ? tally.First(weight) : [.. vote.Values.Select(_ => 1.0)];
        asRun = Count(Margins([vote], _ => 0), Margins(districts, _ => 0));
    }

    /// <summary>The chance that yes wins more seats than no.</summary>
    public Reading Majority(double[] scales, double[] noisy)
    {
        double share = tally.Distribution(seatsColumn).PositiveShare;
        double[] chances = [.. Shaken(districts, scales, noisy).Select(seats => Count(seats, seats).Majority)];
        return Moved(share, asRun.Majority, chances);
    }

    /// <summary>The chance that seats and votes disagree.</summary>
    public Reading Split(double[] scales, double[] noisy)
    {
        int[][] votes = Shaken([vote], scales, noisy);
        int[][] seats = Shaken(districts, scales, noisy);
        double[] chances = [.. votes.SelectMany(_ => seats, (ofVote, ofSeats) => Count(ofVote, ofSeats).Split)];
        return Moved(tally.SplitShare, asRun.Split, chances);
    }

    /// <summary>That of the mean margin. A seat that changes sides moves it by 2.</summary>
    public Correction OfMean(double[] scales)
    {
        double Mean(int[] margins) => weights.Select((weight, run) => weight * margins[run]).Sum() / weights.Sum();
        double[] ties = [.. districts.Select(district => district.Outcome.Tie(scales))];
        double[] noise = JointNoise(districts, ties, scales);
        double move = Mean(Margins(districts, i => ties[i])) - Mean(Margins(districts, _ => 0));
        return new(move, [.. noise.Select(part => 2 * part)]);
    }

    /// <summary>The ensemble's share, moved as that of its first runs was. The first chance is the centre.</summary>
    private static Reading Moved(double share, double before, double[] chances)
    {
        double[] moved = [.. chances.Select(chance => Math.Clamp(share + (chance - before), 0, 1))];
        return Reading.Of(moved[0], moved);
    }

    /// <summary>
    /// Each run's margin with the ties at their estimates, and then at either end of their noise. All ties move
    /// together, by as much of their reach as their errors have in common where seats are close.
    /// </summary>
    private static int[][] Shaken(Contest[] contests, double[] scales, double[] noisy)
    {
        double[] ties = [.. contests.Select(contest => contest.Outcome.Tie(scales))];
        double[] reaches = [.. contests.Select(contest => Estimate.Length(contest.Outcome.TieNoise(noisy)))];
        double apart = contests.Select((contest, i) => contest.SeatsAtStake(ties[i]) * reaches[i]).Sum();
        double common = apart > 0 ? Estimate.Length(JointNoise(contests, ties, noisy)) / apart : 1;
        int[] At(double side) => Margins(contests, i => ties[i] + (side * common * reaches[i]));
        return [At(0), At(-1), At(1)];
    }

    /// <summary>Each pair's part in the error of the seats that the ties would move.</summary>
    private static double[] JointNoise(Contest[] contests, double[] ties, double[] noisy)
    {
        double[][] noises = [.. contests.Select(contest => contest.Outcome.TieNoise(noisy))];
        double[] stakes = [.. contests.Select((contest, i) => contest.SeatsAtStake(ties[i]))];
        double OfPair(int pair) => noises.Select((noise, i) => stakes[i] * noise[pair]).Sum();

        // The last entry is for a flip that no pair has seen, which each contest has by itself.
        int pairs = noises[0].Length - 1;
        IEnumerable<double> lastParts = noises.Select((noise, i) => stakes[i] * noise[pairs]);
        return [.. Enumerable.Range(0, pairs).Select(OfPair), .. lastParts];
    }

    private static int[] Margins(Contest[] contests, Func<int, double> tie)
    {
        int[] margins = new int[contests[0].Values.Length];
        foreach ((int i, (CheckedOutcome outcome, double[] values, int seats)) in contests.Index())
        {
            double threshold = outcome.Threshold(tie(i));
            (double yes, double no) = (threshold + outcome.LeastWin, threshold - outcome.LeastWin);
            for (int run = 0; run < values.Length; run++)
            {
                margins[run] += seats * ((values[run] > yes ? 1 : 0) - (values[run] < no ? 1 : 0));
            }
        }

        return margins;
    }

    private (double Majority, double Split) Count(int[] votes, int[] seats)
    {
        double Share(Func<int, bool> holds) => weights.Where((_, run) => holds(run)).Sum() / weights.Sum();
        return (Share(run => seats[run] > 0), Share(run => votes[run] * seats[run] < 0));
    }

    /// <summary>A column's values, each somewhere in the range that it stands for, so ties move smoothly.</summary>
    private double[] Scattered(int column, double grain)
    {
        static double Offset(double turn) => 0.999 * ((turn * turn * (Math.Sqrt(5) - 1) / 2 % 1) - 0.5);
        return [.. tally.First(column).Select((value, run) => value + (grain * Offset(run + (9001.0 * column))))];
    }

    /// <summary>A vote that wins some seats, with its value in each of the first runs.</summary>
    private sealed record Contest(CheckedOutcome Outcome, double[] Values, int Seats)
    {
        /// <summary>The seats that a unit of its tie would win or lose, on average.</summary>
        public double SeatsAtStake(double tie) =>
            Outcome.Spread > 0 ? Seats * Normal.PDF(Outcome.Mean, Outcome.Spread, tie) : 0;
    }
}
