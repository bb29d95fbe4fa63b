using System.Text.RegularExpressions;
using GpuOpinion.Input;
using GpuOpinion.Models;
using GpuOpinion.Scenarios;

namespace GpuOpinion.Studies;

/// <summary>What the name of a sweep's axis stands for in a scenario.</summary>
/// <param name="Name">The same for all names of one thing.</param>
/// <param name="Meaning">For the axis of a plot.</param>
/// <param name="Apply">Sets it.</param>
internal sealed partial record AxisTarget(string Name, string Meaning, Func<Scenario, double, Scenario> Apply)
{
    private const string LastPoll = "last-poll";

    public static readonly string[] Examples =
    [
        "poll-1", "poll-2", LastPoll, "poll-offset-1", "poll-sample-1",
        "campaign-1-from", "campaign-1-to", "campaign-1-start", "campaign-1-strength", "group-NAME-share",
    ];

    /// <summary>What it sets: itself, or each item of a list.</summary>
    public IReadOnlyList<string> Owns { get; init; } = [Name];

    /// <summary>What it changes besides.</summary>
    public IReadOnlyList<string> Moves { get; init; } = [];

    /// <summary>What is left to do once all targets are set.</summary>
    public Func<Scenario, Scenario> Then { get; init; } = s => s;

    /// <summary>Sets each in turn.</summary>
    public static Scenario Applied(Scenario scenario, AxisTarget[] targets, double[] values)
    {
        scenario = targets.Zip(values).Aggregate(scenario, (so, pair) => pair.First.Apply(so, pair.Second));
        return targets.Aggregate(scenario, (so, target) => target.Then(so));
    }

    /// <summary>Refuses targets of which later ones would undo an earlier one.</summary>
    public static void RequireApart(AxisTarget[] targets)
    {
        foreach ((int i, AxisTarget target) in targets.Index())
        {
            AxisTarget[] later =
                [.. targets[(i + 1)..].Where(one => one.Owns.Concat(one.Moves).Intersect(target.Owns).Any())];
            if (later.Any(one => one.Name == target.Name))
            {
                throw new InputException($"vary: {target.Name} is varied twice.");
            }

            if (later.Length > 0 && !target.Owns.Except(later.SelectMany(one => one.Owns.Concat(one.Moves))).Any())
            {
                throw new InputException($"vary: {later[0].Name} comes after {target.Name}, and would undo it.");
            }
        }
    }

    public static bool IsWhole(string key) =>
        Setting(key)?.IsWhole ?? GroupTarget.KeyOf(key)?.IsWhole
            ?? key.StartsWith("poll-sample-", StringComparison.Ordinal);

    /// <exception cref="InputException">The scenario has no such thing.</exception>
    public static AxisTarget Of(string name, Scenario scenario)
    {
        string key = Parameters.OfHeading(name);
        int polls = scenario.Polls.Count;
        if (Setting(key) is { } setting)
        {
            IEnumerable<string> items = Enumerable.Range(1, polls).Select(poll => Invariant($"{key}-{poll}"));
            return setting.IsList && polls > 0 ? Of(setting) with { Owns = [.. items] } : Of(setting);
        }

        if (key == LastPoll || (key == "polls" && polls == 1))
        {
            return PollTime(Index(key, polls, polls, "poll"));
        }

        if (PollName().Match(key) is { Success: true } poll)
        {
            int index = Index(key, Number(poll), polls, "poll");
            return poll.Groups["part"].Value switch
            {
                "offset" => PollOffset(index),
                "sample" => PollSample(index),
                _ => PollTime(index),
            };
        }

        if (CampaignName().Match(key) is { Success: true } campaign)
        {
            int index = Index(key, Number(campaign), scenario.Campaigns.Count, "campaign");
            return CampaignPart(index, campaign.Groups["part"].Value);
        }

        if (GroupTarget.IsMeant(key))
        {
            return GroupTarget.Of(key, scenario);
        }

        IEnumerable<string> settings = Parameters.All.Where(p => p.IsNumeric).Select(p => p.Name);
        throw new InputException(
            $"vary: '{Text.Quote(name)}' is not a numeric setting or one poll's time, offset or sample, "
            + "or a part of a campaign or of a group." + Text.SuggestOrList(name, [.. settings, .. Examples]));
    }

    /// <summary>Whether a name is that of a part of a list: of one poll, campaign or group.</summary>
    public static bool IsPart(string key) =>
        key == LastPoll || PollName().IsMatch(key) || CampaignName().IsMatch(key) || GroupTarget.IsMeant(key);

    /// <summary>Null for what is no number of this scenario.</summary>
    public static string? MeaningOf(string key, Scenario scenario)
    {
        try
        {
            return Of(key, scenario).Meaning;
        }
        catch (InputException)
        {
            return null;
        }
    }

    [GeneratedRegex(@"^polls?[-.]?((?<part>offset|sample)[-.])?(?<number>[0-9]{1,4})$")]
    private static partial Regex PollName();

    [GeneratedRegex(@"^campaigns?([-.]?(?<number>[0-9]{1,4}))?[-.](?<part>from|to|start|strength)$")]
    private static partial Regex CampaignName();

    private static Parameter? Setting(string key) => Parameters.All.FirstOrDefault(p => p.Name == key && p.IsNumeric);

    private static int Number(Match name) =>
        name.Groups["number"] is { Success: true } number ? Numbers.Whole<int>(number.Value) : 1;

    private static int Index(string key, int number, int count, string kind)
    {
        if (number < 1 || number > count)
        {
            throw new InputException(Invariant($"vary: there is no {key}; the scenario has {count} {kind}(s)."));
        }

        return number - 1;
    }

    private static AxisTarget Of(Parameter setting) => new(
        setting.Name,
        setting.Title[..1].ToLowerInvariant() + setting.Title[1..],
        (s, value) =>
        {
            UsedSettings.RequireUse(setting, s);
            return setting.Set(s, Numbers.Show(value));
        });

    private static AxisTarget PollTime(int poll) => new(
        Invariant($"poll-{poll + 1}"),
        "time of the poll",
        (s, value) => s with { Polls = Replaced(s.Polls, s.Polls.Count, poll, value) });

    private static AxisTarget PollOffset(int poll) => new(
        Invariant($"poll-offset-{poll + 1}"),
        "added to the poll's gap",
        (s, value) => s with { PollOffset = Replaced(s.PollOffset, s.Polls.Count, poll, value) });

    private static AxisTarget PollSample(int poll) => new(
        Invariant($"poll-sample-{poll + 1}"),
        "respondents of the poll",
        (s, value) =>
        {
            if (s.PollSample.Count == 0)
            {
                throw new InputException("vary: one poll's sample needs poll-sample for the others.");
            }

            long respondents = Setting("poll-sample")!.Set(s, Numbers.Show(value)).PollSample[0];
            return s with { PollSample = Replaced(s.PollSample, s.Polls.Count, poll, respondents) };
        });

    private static AxisTarget CampaignPart(int index, string part)
    {
        Campaign Changed(Campaign campaign, double value) => part switch
        {
            "from" => campaign with { From = value, FromDate = null },
            "to" => campaign with { To = value, ToDate = null },
            "start" =>
                new(value, Math.Round(value + campaign.To - campaign.From, 14), campaign.Strength, campaign.Group),
            _ => campaign with { Strength = value },
        };
        Campaign InDays(Scenario s) =>
            (part == "start" && s.Campaigns[index].HasDates ? RaceCalendar.InDays(s) : s).Campaigns[index];
        string meaning = part switch
        {
            "from" => "when it begins",
            "to" => "when it ends",
            "start" => "when it begins, at the same length",
            _ => "its push toward yes",
        };
        return new(
            Invariant($"campaign-{index + 1}-{part}"),
            meaning,
            (s, value) => s with
            {
                Campaigns = Replaced(s.Campaigns, s.Campaigns.Count, index, Changed(InDays(s), value)),
            })
        {
            Owns = [Invariant($"campaign-{index + 1}-{(part == "start" ? "from" : part)}")],
            Moves = part == "start" ? [Invariant($"campaign-{index + 1}-to")] : [],
        };
    }

    /// <summary>A list with one item replaced. No value or a single one stands for all, and is spelt out.</summary>
    private static T[] Replaced<T>(IReadOnlyList<T> items, int count, int index, T value)
    {
        IEnumerable<T> all = items.Count > 1 ? items : Enumerable.Repeat(items is [var only] ? only : default!, count);
        return [.. all.Select((item, i) => i == index ? value : item)];
    }
}
