using GpuOpinion.Networks;
using GpuOpinion.Surveys;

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

    /// <summary>The file of real polls and its options. The path is empty until one is given.</summary>
    public PollsFile Polls { get; init; } = new("");

    /// <summary>What that file held; null until it has been read with its present options.</summary>
    public PollsReading? PollsReading { get; init; }

    /// <summary>The file of a network and its options. The path is empty until one is given.</summary>
    public NetworkFile Network { get; init; } = new("");

    /// <summary>What that file held, when it was last read.</summary>
    public NetworkReading? NetworkReading { get; init; }

    /// <summary>The agents that were asked for together with that file, which must then have so many.</summary>
    public long? AskedAgents { get; init; }

    public IEnumerable<string> Warnings =>
        [
            .. Doubts,
            .. GroupsDoubts,
            .. Reading?.Warnings ?? [],
            .. PollsReading?.Warnings ?? [],
            .. NetworkReading?.Warnings ?? [],
        ];

    /// <summary>After real polls were given directly, which replace a file's.</summary>
    public Origin WithoutPollsFile =>
        Polls.Path.Length == 0 ? this : this with { Polls = new(""), PollsReading = null };

    /// <summary>After bins were given directly, which replace a file's.</summary>
    public Origin WithoutFile =>
        Start.Path.Length == 0 ? this : this with { Start = new(""), StartPlace = "", Reading = null };

    /// <summary>For a scenario that is given a new start. A lead from before was meant for the old one.</summary>
    public static Scenario WithoutLead(Scenario s) => s.InitialLead is null
        ? s
        : s with { InitialLead = null, Origin = s.Origin with { ReplacedLead = s.InitialLead } };

    /// <summary>
    /// Reads the files of starting opinions, of polls and of a network, if they are new or their options are.
    /// </summary>
    public static Scenario ReadFiles(Scenario scenario)
    {
        string place = scenario.Origin.StartPlace;
        return ReadFiles(scenario, file => place.Length > 0 ? TomlText.At(place, file.Read) : file.Read());
    }

    /// <summary>The same for a caller that remembers starts, and heads the messages itself.</summary>
    public static Scenario ReadFiles(Scenario scenario, Func<StartFile, StartReading> read)
    {
        Origin origin = scenario.Origin;
        if (origin is { Start.Path.Length: > 0, Reading: null })
        {
            origin = origin with { Reading = read(origin.Start) };
            scenario = scenario with { InitialBins = origin.Reading.Bins, Origin = origin };
        }

        if (origin is { Polls.Path.Length: > 0, PollsReading: null })
        {
            origin = origin with { PollsReading = origin.Polls.Read(byRace: false) };
            scenario = scenario with { RealPolls = origin.PollsReading.Races[""], Origin = origin };
        }

        NetworkFile network =
            origin.Network with { Scale = origin.Network.Opinion is null ? null : origin.Start.Scale };
        if (network.Path.Length > 0 && origin.NetworkReading?.Source != network)
        {
            origin = origin with { NetworkReading = network.Read() };
            FileNetwork ties = origin.NetworkReading.Network;
            scenario = scenario with { Ties = ties, Agents = origin.AskedAgents ?? ties.Graph.Count, Origin = origin };
        }

        return scenario;
    }

    /// <summary>Refuses options for a file that was never named.</summary>
    public void RequireFile()
    {
        if (Start.Path.Length == 0
            && Start != new StartFile("") { Scale = Network.Opinion is null ? null : Start.Scale })
        {
            string option = Start.Column is not null ? "column" : Start.Weight is not null ? "weight" : "scale";
            throw new InputException($"initial-{option}: it says how to read an initial-file, and none is given.");
        }
    }

    public bool Equals(Origin? other) => other is not null;

    public override int GetHashCode() => 0;
}
