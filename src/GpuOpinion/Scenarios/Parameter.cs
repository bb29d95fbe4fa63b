using GpuOpinion.Input;
using GpuOpinion.Kernels;

namespace GpuOpinion.Scenarios;

/// <summary>One setting of a scenario. Its option, TOML key, help and validation all follow from this.</summary>
/// <param name="Name">Its option.</param>
/// <param name="Meaning">A phrase that names it, and perhaps a sentence that explains it to a newcomer.</param>
/// <param name="Allowed">What it takes.</param>
internal abstract record Parameter(string Name, string Meaning, string Allowed)
{
    private static readonly Scenario Defaults = new();

    /// <summary>The first phrase of its meaning.</summary>
    public string Title => Meaning.Split(". ")[0];

    /// <summary>Its key in a scenario file.</summary>
    public string Key { get; init; } = Name;

    /// <summary>Whether a file may give it as a list, which its option separates by commas.</summary>
    public bool IsList { get; init; }

    /// <summary>Whether a file has a table for each item.</summary>
    public bool IsTables { get; init; }

    /// <summary>Whether its option may be repeated. The values are then joined by line ends.</summary>
    public bool IsRepeated { get; init; }

    /// <summary>Whether its value is one number, which a sweep can vary.</summary>
    public bool IsNumeric { get; init; }

    /// <summary>Whether that number must be whole.</summary>
    public bool IsWhole { get; init; }

    /// <summary>Whether its option needs no value.</summary>
    public bool IsFlag { get; init; }

    /// <summary>
    /// Whether it goes beyond the first release. At its default it is not written, which keeps that release's files,
    /// and with them the checksums of its checkpoints.
    /// </summary>
    public bool IsExtension { get; init; }

    /// <summary>What it makes each run draw once, unless it is at its default; null if nothing.</summary>
    public Purpose? Draws { get; init; }

    /// <summary>Whether it does nothing where there are no polls.</summary>
    public bool NeedsPolls { get; init; }

    /// <summary>Whether it only says which runs are done, and nothing of how one is computed.</summary>
    public bool OnlyPicksRuns { get; init; }

    /// <summary>Whether it leaves something to chance that would stay so in an endless population.</summary>
    public bool AddsNoiseTo(Scenario scenario) =>
        Draws is not null && !(NeedsPolls && scenario.Polls.Count == 0) && Show(scenario) != Show(Defaults);

    /// <summary>Its value, as far as <see cref="JobKind"/> looks at it.</summary>
    public abstract object? Value(Scenario scenario);

    public abstract Scenario Set(Scenario scenario, string text);

    public abstract void Check(Scenario scenario);

    /// <summary>The value in TOML, or null if it is not set.</summary>
    public abstract string? Show(Scenario scenario);
}

/// <summary>A setting of one type. Parse throws <see cref="FormatException"/> for text that is no such value.</summary>
internal sealed record Parameter<T>(
    string Name, string Meaning, string Allowed, Func<Scenario, T> Get, Func<Scenario, T, Scenario> Put,
    Func<string, T> Parse, Func<T, bool> IsValid, Func<T, string?> Format)
    : Parameter(Name, Meaning, Allowed)
{
    public override object? Value(Scenario scenario) => Get(scenario);

    public override Scenario Set(Scenario scenario, string text)
    {
        T value;
        try
        {
            value = Parse(text.Trim());
        }
        catch (FormatException hint)
        {
            throw Refusal(text, hint.Message);
        }

        if (!IsValid(value))
        {
            throw Refusal(text, "");
        }

        return Put(scenario, value);
    }

    public override void Check(Scenario scenario)
    {
        if (!IsValid(Get(scenario)))
        {
            throw Refusal((Show(scenario) ?? "").Trim().ReplaceLineEndings(" "), "");
        }
    }

    public override string? Show(Scenario scenario) => Format(Get(scenario));

    private InputException Refusal(string text, string hint) =>
        new($"{Name}: '{Text.Quote(text)}' is not allowed; it takes {Allowed}.{hint}");
}
