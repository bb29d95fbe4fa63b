using System.Collections;

namespace GpuOpinion.Statistics;

/// <summary>The differences between two ensembles whose runs share their noise: the second less the first.</summary>
internal sealed class Pairing
{
    private readonly VoteSummary first;
    private readonly VoteSummary second;
    private readonly int runs;

    private Pairing(VoteSummary first, VoteSummary second) =>
        (this.first, this.second, runs) = (first, second, Math.Min(first.Runs, second.Runs));

    /// <summary>Whether all runs of each are identical, so that sampling adds no error.</summary>
    private bool IsExact => first.Yes.Errors.Sampling + second.Yes.Errors.Sampling == 0;

    public static Gains Between(VoteSummary first, VoteSummary second)
    {
        var pairing = new Pairing(first, second);
        bool hasSeats = first.Seats is not null && second.Seats is not null;
        Gain Of(Func<Gain> gain) => ReferenceEquals(first, second) ? default : gain();
        Gain chance = Of(() => pairing.InChance(side => side.Yes, side => side.Wins!));
        Gain? majority = hasSeats ? Of(() => pairing.InChance(side => side.Seats!.Margin.Yes, Majorities)) : null;
        Gain? seats = hasSeats ? Of(pairing.InSeats) : null;
        return new Gains
        {
            Chance = chance.Value,
            ChanceInterval = chance.Interval,
            SeatsChance = majority?.Value,
            SeatsChanceInterval = majority?.Interval,
            Seats = seats?.Value,
            SeatsInterval = seats?.Interval,
        };
    }

    private static BitArray Majorities(VoteSummary side) => new([.. side.Seats!.Margins.Select(margin => margin > 0)]);

    /// <summary>Widened by all that widened either chance.</summary>
    private static Interval WithBothErrors(Interval sampling, Chance a, Chance b)
    {
        static double Down(Chance chance) => Math.Max(0, chance.Value - chance.Errors.Sampling - chance.Interval.Low);
        static double Up(Chance chance) => Math.Max(0, chance.Interval.High - chance.Value - chance.Errors.Sampling);
        return new(sampling.Low - Down(b) - Up(a), sampling.High + Up(b) + Down(a));
    }

    private Gain InChance(Func<VoteSummary, Chance> chanceOf, Func<VoteSummary, BitArray> winsOf)
    {
        (BitArray before, BitArray after) = (winsOf(first), winsOf(second));
        (double difference, Interval sampling) = first.Weights is null && second.Weights is null
            ? Counted(before, after)
            : OfMeans(run => before[run] ? 1 : 0, run => after[run] ? 1 : 0, unseen: 1);
        sampling = IsExact ? new(difference, difference) : sampling;
        (Chance a, Chance b) = (chanceOf(first), chanceOf(second));
        Interval all = a.InDoubt || b.InDoubt
            ? WithBothErrors(sampling, a, b)
            : Correction.Unshared(sampling, a.Correction, b.Correction);
        return new(difference, all.Within(1));
    }

    private Gain InSeats()
    {
        (SeatSummary a, SeatSummary b) = (first.Seats!, second.Seats!);
        double flip = 2.0 * Math.Max(a.Largest, b.Largest);
        (double difference, Interval sampling) = OfMeans(run => a.Margins[run], run => b.Margins[run], flip);
        sampling = IsExact ? new(difference, difference) : sampling;
        double most = (double)a.Total + b.Total;
        Chance[] majorities = [a.Margin.Yes, b.Margin.Yes];
        Interval all = majorities.Any(chance => chance.Interval.Width >= 1) ? new(-most, most)
            : majorities.Any(chance => chance.InDoubt) ? Correction.Both(sampling, a.Correction, b.Correction)
            : Correction.Unshared(sampling, a.Correction, b.Correction);
        return new(difference, all.Within(most));
    }

    /// <summary>Bonett and Price's interval, which adds one run to each kind of disagreement.</summary>
    private Gain Counted(BitArray before, BitArray after)
    {
        int gained = Enumerable.Range(0, runs).Count(run => after[run] && !before[run]);
        int lost = Enumerable.Range(0, runs).Count(run => before[run] && !after[run]);
        double gain = (gained + 1.0) / (runs + 2.0);
        double loss = (lost + 1.0) / (runs + 2.0);
        double variance = (gain + loss - Math.Pow(gain - loss, 2)) / (runs + 2.0);
        return new((double)(gained - lost) / runs, Interval.Around(gain - loss, Math.Sqrt(variance)));
    }

    /// <summary>
    /// Each side has weights of its own. As there, two effective runs are added, which differ by <paramref
    /// name="unseen"/> either way.
    /// </summary>
    private Gain OfMeans(Func<int, double> before, Func<int, double> after, double unseen)
    {
        (double Mean, double[] Errors) Side(VoteSummary side, Func<int, double> value)
        {
            double[] weights = [.. side.Weights?.Take(runs) ?? Enumerable.Repeat(1.0, runs)];
            double total = weights.Sum();
            double mean = weights.Select((weight, run) => weight * value(run)).Sum() / total;
            return (mean, [.. weights.Select((weight, run) => weight / total * (value(run) - mean))]);
        }

        ((double from, double[] a), (double to, double[] b)) = (Side(first, before), Side(second, after));
        double added = unseen * Math.Sqrt(2) / (Math.Min(first.EffectiveRuns, second.EffectiveRuns) + 2);
        return new(to - from, Interval.Around(to - from, double.Hypot(Correction.Distance(a, b), added)));
    }

    private readonly record struct Gain(double Value, Interval Interval);
}
