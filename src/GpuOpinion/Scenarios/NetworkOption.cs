using GpuOpinion.Input;
using GpuOpinion.Networks;

namespace GpuOpinion.Scenarios;

/// <summary>
/// A setting that names the file of a network, or says how to read it. Setting one reads nothing. What is written back
/// is the name of the copy that a result folder keeps.
/// </summary>
internal sealed record NetworkOption(
    string Name,
    string Meaning,
    string Allowed,
    Func<NetworkFile, string, NetworkFile> Put)
    : Parameter(Name, Meaning, Allowed)
{
    public const string CopyKey = "network-copy";

    private bool NamesFile => Name == NetworkFile.Option;

    /// <summary>Without a network from a file, and with one that is at hand in its place.</summary>
    public static Scenario Replaced(Scenario s, FileNetwork? ties) =>
        s with { Ties = ties, Origin = s.Origin with { Network = new(""), NetworkReading = null } };

    public override Scenario Set(Scenario scenario, string text)
    {
        if (NamesFile && Declare.IsNone(text.Trim()))
        {
            return Replaced(scenario, null);
        }

        try
        {
            NetworkFile file =
                Put(scenario.Origin.Network, text.Trim() is [_, ..] value ? value : throw new FormatException(""));
            scenario = scenario with { Origin = scenario.Origin with { Network = file } };
        }
        catch (FormatException hint)
        {
            throw new InputException($"{Name}: '{Text.Quote(text)}' is not allowed; it takes {Allowed}.{hint.Message}");
        }

        Origin afresh = scenario.Origin with { AskedAgents = null, NetworkReading = null };
        return NamesFile ? scenario with { Network = NetworkKind.None, Origin = afresh } : scenario;
    }

    public override void Check(Scenario scenario)
    {
        if (NamesFile && scenario.Origin.Network is { Path.Length: 0 } file && file != new NetworkFile(""))
        {
            throw new InputException(
                $"{Name}: none is given, though other settings say how to read one and its nodes.");
        }
    }

    public override object? Value(Scenario scenario) =>
        NamesFile && scenario.Ties is { Graph: var graph } ties
            ? new object[] { (long)graph.Heard.Length, graph.Weights is not null, (long)ties.Opinions.Length }
            : null;

    public override string? Show(Scenario scenario) =>
        NamesFile && scenario.Ties is { } ties ? $"\"{ties.Name}\"" : null;
}
