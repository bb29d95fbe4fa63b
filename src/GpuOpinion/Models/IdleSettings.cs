using GpuOpinion.Scenarios;

namespace GpuOpinion.Models;

/// <summary>The settings that were asked for by name, and that others override in every scenario of a job.</summary>
/// <param name="names">Those that were asked for.</param>
internal sealed class IdleSettings(IEnumerable<string> names)
{
    /// <summary>Those that say how polls move people. A job already warns of the ones that distort them.</summary>
    private static readonly string[] OfPolls =
        ["poll-strength", "nu", "undecided", "poll-duration", "poll-shape", "poll-bias", "poll-response"];

    private readonly OrderedDictionary<string, string> reasons =
        new(names.Distinct().ToDictionary(name => name, _ => ""));

    /// <summary>Once a scenario has been seen.</summary>
    public IEnumerable<string> Warnings =>
        reasons.Select(pair => $"{pair.Key}: {pair.Value}, so this one does nothing.");

    public void See(Scenario scenario)
    {
        foreach (string name in reasons.Count > 0 ? reasons.Keys.ToArray() : [])
        {
            if (Reason(name, scenario) is { } reason)
            {
                reasons[name] = reason;
            }
            else
            {
                reasons.Remove(name);
            }
        }
    }

    /// <summary>A group has its own poll-strength.</summary>
    private static bool IsOfPolls(string name) =>
        OfPolls.Contains(name) || name.EndsWith("-poll-strength", StringComparison.Ordinal);

    private static string? Reason(string name, Scenario s) => name switch
    {
        _ when s.Groups.Count > 0 && s.Groups.All(group => GroupKeys.HasOwn(group, name)) => "every group has its own",
        _ when s.Polls.Count == 0 && !s.IsForecast && IsOfPolls(name) => "there are no polls",
        "network-seed" or "network-pull" or "network-share" when !s.HasNetwork => "there is no network",
        "initial" or "initial-file" or "initial-lead" or "initial-sample" or "initial-swing"
            when s.Ties?.Opinions is [_, ..] own && !own.Any(double.IsNaN) => "every node has an opinion of its own",
        "network-degree" when NetworkParameters.NumbersOf(s.Network) < 1 => "no network with a degree is generated",
        "network-rewiring" when s.Network != NetworkKind.SmallWorld => "the network is no small world",
        "undecided" when s.Polls.Count == 0 => "there are no simulated polls",
        "poll-duration" when s.PollShape == PollShape.Impulse => "poll-shape is impulse",
        "news-duration" when s.News == 0 && s.LocalNews == 0 => "there is no news",
        "delta" when s.Damping == Damping.None => "damping is none",
        _ => null,
    };
}
