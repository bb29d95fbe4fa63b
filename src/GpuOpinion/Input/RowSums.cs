namespace GpuOpinion.Input;

/// <summary>What some rows of a table add up to, and how likely a true row would be to match that by chance.</summary>
/// <param name="columns">The numbers of a row.</param>
/// <param name="isWeighted">Whether the first of them weighs the others.</param>
internal sealed class RowSums(int columns, bool isWeighted)
{
    private Column[] sums = new Column[columns];

    public long Rows { get; private set; }

    /// <summary>Whether each row begins with a number.</summary>
    public bool AreNumbered { get; private set; } = true;

    /// <summary>Whether one of them is named like a total, which then tells nothing.</summary>
    public bool AreAnnounced { get; private set; }

    /// <summary>The place of a number's last digit that is not 0.</summary>
    public static double Unit(double value)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(value))));
        while (Math.Abs(Math.IEEERemainder(value, unit)) > 1e-13 * Math.Abs(value))
        {
            unit /= 10;
        }

        return value == 0 ? double.PositiveInfinity : unit;
    }

    public void Add(Totals.Entry? row)
    {
        if (row is null)
        {
            return;
        }

        Rows++;
        AreNumbered = AreNumbered && row.Row.Label is [>= '0' and <= '9' or '-', ..];
        AreAnnounced = AreAnnounced || (!AreNumbered && Totals.Announced().IsMatch(row.Row.Label));
        double weight = isWeighted && row.Numbers[0] > 0 ? row.Numbers[0] : 0;
        for (int i = 0; i < sums.Length; i++)
        {
            sums[i].Add(row.Numbers[i], weight);
        }
    }

    /// <summary>These and some more.</summary>
    public RowSums With(IEnumerable<Totals.Entry> more)
    {
        var all = (RowSums)MemberwiseClone();
        all.sums = [.. sums];
        foreach (Totals.Entry row in more)
        {
            all.Add(row);
        }

        return all;
    }

    /// <summary>NaN unless an amount is their sum, but for the rounding of percentages or of large numbers.</summary>
    public double ChanceOfSum(int column, double amount)
    {
        Column own = sums[column];
        double unit = Math.Min(own.Unit, Unit(amount));
        double rounding = Math.Min(own.Count * unit / 2, amount * (amount is 1 or 100 ? 0.02 : 0.001));
        double miss = Math.Abs(amount - own.Sum);
        return own.Nonzero > 1 && miss <= rounding ? Math.Min(1, Math.Max(unit, 2 * miss) / amount) : double.NaN;
    }

    /// <summary>NaN unless a value is their sum or their count, or else their mean, with or without weights.</summary>
    public double ChanceOfSummary(int column, double value, bool mayAverage)
    {
        Column own = sums[column];
        double mean = own.Sum / own.Count;
        double spread = Math.Sqrt(Math.Max(0, (own.Squares / own.Count) - (mean * mean)));
        double[] summaries = mayAverage ? [own.Sum, own.Count, mean, own.Weighted / own.Weight] : [own.Sum];
        double miss = summaries.Where(double.IsFinite).Append(double.MaxValue).Min(one => Math.Abs(value - one));
        double unit = Math.Min(Math.Min(own.Unit, Unit(value)), 1);

        // On a scale of whole points, many a respondent gives the rounded mean, and some the exact one.
        if (!isWeighted && mayAverage && unit == 1 && Math.Abs(value - mean) <= 0.5)
        {
            return own.Count > 1 && miss < 1e-9 ? 1 : double.NaN;
        }

        // A mean that needs no rounding is rarer still.
        double window = miss < 1e-6 * unit ? unit / own.Count : unit;
        bool matches = own.Count > 1 && miss <= 0.501 * unit;
        return matches ? Math.Min(1, window / (Math.Sqrt(2 * Math.PI) * spread)) : double.NaN;
    }

    private struct Column
    {
        /// <summary>So many numbers show to what digit a column is written.</summary>
        private const int Sample = 256;

        public long Count;
        public long Nonzero;
        public double Sum;
        public double Squares;
        public double Weight;
        public double Weighted;
        private double perUnit;

        public readonly double Unit => 1 / perUnit;

        public void Add(double value, double weight)
        {
            if (!double.IsNaN(value))
            {
                perUnit = Count++ < Sample ? Math.Max(perUnit, 1 / RowSums.Unit(value)) : perUnit;
                Nonzero += value == 0 ? 0 : 1;
                (Sum, Squares) = (Sum + value, Squares + (value * value));
                (Weight, Weighted) = (Weight + weight, Weighted + (weight * value));
            }
        }
    }
}
