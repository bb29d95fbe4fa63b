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

    public IEnumerable<string> Warnings => Doubts.Concat(Reading?.Warnings ?? []);

    /// <summary>After bins were given directly, which replace a file's.</summary>
    public Origin WithoutFile => Start.Path.Length == 0 ? this : new Origin { Doubts = Doubts };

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
