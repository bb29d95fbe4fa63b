using GpuOpinion.Input;

namespace GpuOpinion.Scenarios;

/// <summary>The kinds of setting, from which each is declared.</summary>
internal static class Declare
{
    /// <summary>The bounds on real settings, which keep every product of them within single precision.</summary>
    public const double Largest = 1e9;

    private const double Smallest = 1e-12;

    public static Parameter<double?> Strength(
        string name, string meaning, Func<Scenario, double?> get, Func<Scenario, double, Scenario> put) =>
        Real(name, meaning, "a number from 0 to 1e9", v => v is >= 0 and <= Largest, get, put);

    public static Parameter<double?> Positive(
        string name, string meaning, Func<Scenario, double?> get, Func<Scenario, double, Scenario> put) =>
        Real(name, meaning, "a number above 0, from 1e-12 to 1e9", v => v is >= Smallest and <= Largest, get, put);

    /// <summary>The standard deviation of an error in a gap.</summary>
    public static Parameter<double?> Error(
        string name, string meaning, Func<Scenario, double?> get, Func<Scenario, double, Scenario> put) =>
        Real(name, meaning, "a number from 0 to 1", v => v is >= 0 and <= 1, get, put);

    public static Parameter<double?> Real(
        string name,
        string meaning,
        string allowed,
        Func<double, bool> isValid,
        Func<Scenario, double?> get,
        Func<Scenario, double, Scenario> put) =>
        OptionalReal(
            name,
            meaning,
            allowed,
            isValid,
            get,
            (s, v) => put(s, v!.Value)) with
        { Parse = text => Numbers.Real(text) };

    /// <summary>A number, or none.</summary>
    public static Parameter<double?> OptionalReal(
        string name,
        string meaning,
        string allowed,
        Func<double, bool> isValid,
        Func<Scenario, double?> get,
        Func<Scenario, double?, Scenario> put) =>
        new(
            name,
            meaning,
            allowed,
            get,
            put,
            text => IsNone(text) ? null : Numbers.Real(text),
            v => v is null || isValid(v.Value),
            v => v is null ? null : Numbers.Toml(v.Value))
        {
            IsNumeric = true,
        };

    public static Parameter<long?> Count(
        string name, string meaning, long least, long most, Func<Scenario, long?> get,
        Func<Scenario, long, Scenario> put) =>
        OptionalCount(name, meaning, least, most, get, (s, v) => put(s, v!.Value)) with
        {
            Allowed = Invariant($"a whole number from {least} to {most}"),
            Parse = text => Numbers.Whole<long>(text),
        };

    /// <summary>A whole number, or none.</summary>
    public static Parameter<long?> OptionalCount(
        string name, string meaning, long least, long most, Func<Scenario, long?> get,
        Func<Scenario, long?, Scenario> put) =>
        new(
            name,
            meaning,
            Invariant($"a whole number from {least} to {most}, or none"),
            get,
            put,
            text => IsNone(text) ? null : Numbers.Whole<long>(text),
            v => v is null || (v >= least && v <= most),
            v => v is null ? null : Invariant($"{v}"))
        {
            IsNumeric = true,
            IsWhole = true,
        };

    public static Parameter<T> Choice<T>(
        string name, string meaning, Func<Scenario, T> get, Func<Scenario, T, Scenario> put)
        where T : struct, Enum =>
        new(
            name,
            meaning,
            "one of " + Text.List(Text.Names<T>()),
            get,
            put,
            Text.Choose<T>,
            Enum.IsDefined,
            v => $"\"{Text.Name(v)}\"");

    /// <summary>Whether a value says that there is none.</summary>
    public static bool IsNone(string text) => text.Equals("none", StringComparison.OrdinalIgnoreCase);
}
