namespace GpuOpinion.Scenarios;

/// <summary>
/// What a scenario remembers of the files that it came from. None of it decides a result, so all origins are equal.
/// </summary>
internal sealed record Origin
{
    /// <summary>The file of starting opinions and its options. The path is empty until one is given.</summary>
    public StartFile Start { get; init; } = new("");

    /// <summary>What heads a message about that file: the line of a scenario file that named it, or nothing.</summary>
    public string StartPlace { get; init; } = "";

    /// <summary>What that file held; null until it has been read with its present options.</summary>
    public StartReading? Reading { get; init; }

    /// <summary>What was doubtful in a scenario file.</summary>
    public IReadOnlyList<string> Doubts { get; init; } = [];

    /// <summary>An earlier initial-lead that a later start has replaced.</summary>
    public double? ReplacedLead { get; init; }

    /// <summary>The file that the groups were read from, if any.</summary>
    public string? GroupsPath { get; init; }

    /// <summary>Its own headings, as they were given.</summary>
    public string? GroupsColumns { get; init; }

    /// <summary>Names its sheet, if it is a workbook with several.</summary>
    public string GroupsSheet { get; init; } = "";

    /// <summary>What was doubtful in it.</summary>
    public IReadOnlyList<string> GroupsDoubts { get; init; } = [];

    public IEnumerable<string> Warnings => [.. Doubts, .. GroupsDoubts, .. Reading?.Warnings ?? []];

    /// <summary>After bins were given directly, which replace a file's.</summary>
    public Origin WithoutFile =>
        Start.Path.Length == 0 ? this : this with { Start = new(""), StartPlace = "", Reading = null };

    /// <summary>For a scenario that is given a new start. A lead from before was meant for the old one.</summary>
    public static Scenario WithoutLead(Scenario s) => s.InitialLead is null
        ? s
        : s with { InitialLead = null, Origin = s.Origin with { ReplacedLead = s.InitialLead } };

    /// <summary>Reads the file of starting opinions, if it has been named or its options have changed.</summary>
    public static Scenario ReadStart(Scenario scenario)
    {
        try
        {
            return ReadStart(scenario, file => file.Read());
        }
        catch (InputException error) when (scenario.Origin.StartPlace.Length > 0)
        {
            throw new InputException(scenario.Origin.StartPlace + error.Message, error);
        }
    }

    /// <summary>The same for a caller that remembers files, and heads the messages itself.</summary>
    public static Scenario ReadStart(Scenario scenario, Func<StartFile, StartReading> read)
    {
        Origin origin = scenario.Origin;
        if (origin.Start.Path.Length == 0 || origin.Reading is not null)
        {
            return scenario;
        }

        StartReading reading = read(origin.Start);
        return scenario with { InitialBins = reading.Bins, Origin = origin with { Reading = reading } };
    }

    /// <summary>Refuses options for a file that was never named.</summary>
    public void RequireFile()
    {
        if (Start.Path.Length == 0 && Start != new StartFile(""))
        {
            string option = Start.Column is not null ? "column" : Start.Weight is not null ? "weight" : "scale";
            throw new InputException($"initial-{option}: it says how to read an initial-file, and none is given.");
        }
    }

    public bool Equals(Origin? other) => other is not null;

    public override int GetHashCode() => 0;
}
