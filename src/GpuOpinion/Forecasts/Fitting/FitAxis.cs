using GpuOpinion.Input;
using GpuOpinion.Models;
using GpuOpinion.Scenarios;

namespace GpuOpinion.Forecasts;

/// <summary>
/// A setting as a coordinate of the search. That of a standard deviation is its square: a likelihood is flat in σ at 0,
/// and errors that stand in for each other do so along a straight line of their squares.
/// </summary>
internal sealed class FitAxis
{
    /// <summary>Stands for no limit.</summary>
    private const double Endless = 1e6;

    private const int MostAxes = 10;

    /// <summary>The errors of real polls, which move nobody.</summary>
    private static readonly string[] OfPolls = ["poll-error", "pollster-error", "poll-noise"];

    private static readonly string[] Deviations = [.. OfPolls, "news", "local-news", "initial-swing"];

    /// <summary>
    /// The limits that settings have. One that is itself not allowed is stood for by a value just inside.
    /// </summary>
    private static readonly double[] Limits = [-Endless, -1, -0.999, 0, 1e-6, 0.999, 1, 2, 10, 100, 1000, Endless];

    private readonly Parameter setting;
    private readonly bool isSquared;

    private FitAxis(Parameter setting, double start, Scenario forecast)
    {
        (this.setting, isSquared) = (setting, Deviations.Contains(setting.Name));
        double[] allowed = [.. Limits.Where(limit => Parameters.Takes(Name, limit)).Append(start).Order()];
        double lowest = allowed.First(limit => limit == start || IsValid(setting.Set(forecast, Numbers.Show(limit))));
        (Lowest, Highest, Start) = (CoordinateOf(lowest), CoordinateOf(allowed[^1]), CoordinateOf(start));
        FirstStep = start != 0 ? Math.Abs(Start) / 8 : CoordinateOf(isSquared ? 0.005 : 0.001);
    }

    public string Name => setting.Name;

    public bool MovesPeople => !OfPolls.Contains(Name);

    public double Lowest { get; }

    public double Highest { get; }

    public double Start { get; }

    /// <summary>A guess at a step that shows the likelihood's curvature.</summary>
    public double FirstStep { get; }

    /// <param name="names">The settings to fit.</param>
    /// <param name="forecast">A race's scenario, which has their starting values.</param>
    /// <exception cref="InputException">One cannot be fitted.</exception>
    public static FitAxis[] Of(IReadOnlyList<string> names, Scenario forecast)
    {
        FitAxis[] axes = [.. names.Select(name => Of(Parameters.Find(name), forecast))];
        return axes.Length is > 0 and <= MostAxes && axes.DistinctBy(axis => axis.Name).Count() == axes.Length
            ? axes
            : throw new InputException(Invariant($"fit: it takes 1 to {MostAxes} different settings."));
    }

    public static Scenario Put(IReadOnlyList<FitAxis> axes, Scenario scenario, double[] point) =>
        axes.Zip(point).Aggregate(scenario, (so, at) => at.First.setting.Set(so, at.First.Show(at.Second)));

    public double Within(double coordinate) => Math.Clamp(coordinate, Lowest, Highest);

    /// <summary>To eight digits, so that the square of 0.03 is 0.03 again.</summary>
    public string Show(double coordinate) =>
        Numbers.Show(Numbers.Real(Invariant($"{(isSquared ? Math.Sqrt(coordinate) : coordinate):E7}")));

    public FittedSetting Fitted(double coordinate, Interval ends)
    {
        double End(double at) => Math.Abs(ValueOf(at)) >= Endless ? at * double.PositiveInfinity : ValueOf(at);
        return new FittedSetting(ValueOf(coordinate), new Interval(End(ends.Low), End(ends.High)));
    }

    /// <summary>What a reader must know if the value or its interval reaches a limit.</summary>
    public IEnumerable<string> Remarks(double coordinate, Interval ends)
    {
        double[] reached = [.. new[] { Lowest, Highest }.Where(limit => limit == ends.Low || limit == ends.High)];
        if (reached.Length == 2 || reached.Any(limit => Math.Abs(ValueOf(limit)) >= Endless))
        {
            yield return $"The races cannot tell {Name}: values far from the fitted one suit them as well, "
                + "perhaps with other settings to make up for it.";
        }
        else if (reached is [var limit])
        {
            yield return coordinate == limit
                ? $"{Name} ends on its limit of {Show(limit)}, so its interval has only one side."
                : $"The races cannot tell {Name} from its limit of {Show(limit)}.";
        }
    }

    private static FitAxis Of(Parameter setting, Scenario forecast)
    {
        UsedSettings.RequireUse(setting, forecast);
        if (!setting.IsNumeric || setting.IsWhole)
        {
            throw new InputException(
                $"fit: {setting.Name} cannot be fitted, since it is not one number that varies smoothly.");
        }

        return setting.Value(forecast) is double start
            ? new FitAxis(setting, start, forecast)
            : throw new InputException($"fit: {setting.Name} is not set. Give it a value to start from.");
    }

    /// <summary>A model may narrow a setting's own limits, as the fluctuating one needs μ above 0.</summary>
    private static bool IsValid(Scenario forecast)
    {
        try
        {
            return Planner.Checked(forecast) is not null;
        }
        catch (InputException)
        {
            return false;
        }
    }

    private double ValueOf(double coordinate) => Numbers.Real(Show(coordinate));

    private double CoordinateOf(double value) => isSquared ? value * value : value;
}
