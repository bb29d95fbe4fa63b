using GpuOpinion.Starts;

namespace GpuOpinion.Scenarios;

/// <summary>
/// A setting that names the file of starting opinions, or says how to read it. They come in any order, so setting one
/// reads nothing: <see cref="Origin.ReadFiles(Scenario)"/> does. Only the bins are ever written back.
/// </summary>
internal sealed record StartOption(string Name, string Meaning, string Allowed, Func<StartFile, string, StartFile> Put)
    : Parameter(Name, Meaning, Allowed)
{
    private bool NamesFile => Name == Parameters.BinsOption;

    public override Scenario Set(Scenario scenario, string text)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            throw new InputException($"{Name}: '' is not allowed; it takes {Allowed}.");
        }

        Origin origin = scenario.Origin with
        {
            Start = Put(scenario.Origin.Start, text.Trim()),
            StartPlace = NamesFile ? "" : scenario.Origin.StartPlace,
            Reading = null,
        };
        scenario = scenario with { Origin = origin };
        return NamesFile ? Origin.WithoutLead(scenario) : scenario;
    }

    public override void Check(Scenario scenario)
    {
        if (NamesFile)
        {
            scenario.Origin.RequireFile();
            Bins.Check(scenario.InitialBins, Parameters.BinsKey);
        }
    }

    public override object? Value(Scenario scenario) => NamesFile ? scenario.InitialBins : null;

    public override string? Show(Scenario scenario)
    {
        bool hasBins = NamesFile && scenario.InitialBins.Count > 0;
        return hasBins ? TomlText.Of(scenario.InitialBins) : null;
    }
}
