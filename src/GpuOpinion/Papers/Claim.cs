using System.Text.Json.Nodes;
using GpuOpinion.Input;
using GpuOpinion.Results;

namespace GpuOpinion;

/// <summary>How a measurement stands to a claim.</summary>
public enum Verdict
{
    /// <summary>The measurement bears the claim out.</summary>
    Agrees,

    /// <summary>Its interval lies wholly outside what the claim allows.</summary>
    Disagrees,

    /// <summary>Its interval reaches to both sides of the claim's bound.</summary>
    Undecided,
}

/// <summary>One claim of the paper's Section 6, or one of ours, beside its measurement.</summary>
public sealed class Claim
{
    internal Claim(
        string id,
        string statement,
        string measure,
        (double Value, Interval Interval) measured,
        Interval allowed,
        Judge judge = Judge.Inside)
    {
        (Id, Statement, Measure) = (id, statement, measure);
        (Value, Interval, Allowed) = (measured.Value, measured.Interval, allowed);
        Interval judged = judge == Judge.Value ? new Interval(Value, Value) : Interval;
        Verdict = judged.High < allowed.Low || judged.Low > allowed.High ? Verdict.Disagrees
            : judge == Judge.Meets || (judged.Low >= allowed.Low && judged.High <= allowed.High) ? Verdict.Agrees
            : Verdict.Undecided;
    }

    /// <summary>How the measurement must lie to agree.</summary>
    internal enum Judge
    {
        /// <summary>Its whole interval is allowed.</summary>
        Inside,

        /// <summary>Some of its interval is: for claims of an exact value.</summary>
        Meets,

        /// <summary>Its value is: for claims whose bound already allows for sampling.</summary>
        Value,
    }

    /// <summary>A name that stays the same between releases.</summary>
    public string Id { get; }

    /// <summary>What is claimed.</summary>
    public string Statement { get; }

    /// <summary>What was measured to test it.</summary>
    public string Measure { get; }

    /// <summary>The measured value.</summary>
    public double Value { get; }

    /// <summary>Its 95% interval.</summary>
    public Interval Interval { get; }

    /// <summary>The values that the claim allows, as we read it. An end may be infinite.</summary>
    public Interval Allowed { get; }

    /// <summary>How the two compare.</summary>
    public Verdict Verdict { get; }

    /// <summary>Whether the claim is about the fluctuating model, which is not in the paper.</summary>
    public bool IsOurs { get; internal init; }

    internal string MeasuredText => Interval.Low == Interval.High
        ? Number(Value)
        : $"{Number(Value)} ({Number(Interval.Low)} to {Number(Interval.High)})";

    internal string AllowedText => Allowed switch
    {
        var (low, high) when low == high => Number(low),
        (double.NegativeInfinity, var high) => "below " + Number(high),
        (var low, double.PositiveInfinity) => "above " + Number(low),
        var (low, high) => $"{Number(low)} to {Number(high)}",
    };

    internal static Interval Below(double bound) => new(double.NegativeInfinity, bound);

    internal static Interval Above(double bound) => new(bound, double.PositiveInfinity);

    internal JsonObject ToJson() => new()
    {
        ["id"] = Id,
        ["claim"] = Statement,
        ["measure"] = Measure,
        ["value"] = Json.Of(Value),
        ["interval"] = Json.Of(Interval),
        ["allowed"] = Json.Of(Allowed),
        ["verdict"] = Text.Name(Verdict),
        ["ours"] = IsOurs,
    };

    private static string Number(double value) =>
        Invariant(
            $"{double.Parse(Invariant($"{value:G3}"), System.Globalization.CultureInfo.InvariantCulture):0.######}");
}
