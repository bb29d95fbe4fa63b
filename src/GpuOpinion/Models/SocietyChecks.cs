using GpuOpinion.Input;
using GpuOpinion.Planning;
using GpuOpinion.Scenarios;

namespace GpuOpinion.Models;

/// <summary>The checks of groups and of bounded confidence against the other settings.</summary>
internal static class SocietyChecks
{
    private const int MostWithContacts = 64;
    private const int MostWithConfidence = 16;

    public static void Require(Scenario s)
    {
        RequireGroupsFor("homophily", s.Homophily > 0, s);
        RequireGroupsFor("contacts", s.Contacts.Count > 0, s);
        RequireGroupsFor("local-news", s.LocalNews > 0, s);
        RequireFewGroups("contacts", s.Contacts.Count > 0, MostWithContacts, s);
        RequireFewGroups("confidence", s.Confidence is not null && !s.HasNetwork, MostWithConfidence, s);
        RequireSizes(s);
        RequireContacts(s);
        foreach (VoterGroup group in s.Groups)
        {
            string setting = $"groups: initial-lead of '{Text.Quote(group.Name)}'";
            IReadOnlyList<OpinionBin> bins = group.InitialBins.Count > 0 ? group.InitialBins : s.InitialBins;
            CampaignChecks.RequireSides(setting, group.InitialLead, bins);
        }

        string[] names = [.. s.Groups.Select(group => group.Name)];
        HashSet<string> known = [.. names.Select(Text.Folded)];
        if (s.Campaigns.FirstOrDefault(c => c.Group is not null && !known.Contains(Text.Folded(c.Group))) is { } aimed)
        {
            string hint = Text.Suggest(aimed.Group!, names);
            throw new InputException($"campaign: there is no group '{Text.Quote(aimed.Group!)}'.{hint}");
        }
    }

    /// <summary>Refuses all these settings, for a model or a variant of it that cannot take them.</summary>
    public static void RequireNone(Scenario s, string refuser, string remedy)
    {
        if (SocietyParameters.InUse(s).FirstOrDefault() is { } setting)
        {
            throw new InputException($"{setting.Key}: {refuser} does not take it; {remedy}.");
        }
    }

    public static IEnumerable<string> Warnings(Scenario s)
    {
        if (s.Confidence is null && s.ConfidenceWeight != ConfidenceWeight.Population)
        {
            yield return "There is no confidence bound, so confidence-weight does nothing.";
        }
    }

    /// <summary>" in group 'north'", or nothing if there are no groups.</summary>
    public static string Within(GroupPlan group) =>
        group.Name.Length == 0 ? "" : $" in group '{Text.Quote(group.Name)}'";

    private static void RequireGroupsFor(string setting, bool isSet, Scenario s)
    {
        if (isSet && s.Groups.Count == 0)
        {
            throw new InputException($"{setting}: it needs groups, from groups-file or from [[groups]] tables.");
        }
    }

    private static void RequireFewGroups(string setting, bool isSet, int most, Scenario s)
    {
        if (isSet && s.Groups.Count > most)
        {
            throw new InputException(Invariant($"{setting}: it takes up to {most} groups, not {s.Groups.Count}."));
        }
    }

    private static void RequireSizes(Scenario s)
    {
        if (s.Groups.FirstOrDefault(group => group.Share == 0) is { } empty)
        {
            throw new InputException($"groups: the share of '{Text.Quote(empty.Name)}' is 0; it must be above 0.");
        }

        foreach ((VoterGroup group, long size) in
            s.Groups.Count == 0 ? [] : s.Groups.Zip(Society.Sizes(s.Groups, s.Agents)))
        {
            if (size < 2 && !s.HasNodeGroups)
            {
                double needed = Math.Ceiling(2 * s.Groups.Sum(g => g.Share) / s.Groups.Min(g => g.Share));
                bool isPossible = Parameters.Takes("agents", needed)
                    && (needed <= AgentModel.MostAgents || ModelRules.Of(s) is not AgentModel);
                throw new InputException(Invariant($"groups: '{Text.Quote(group.Name)}' is too small, with {size} of ")
                    + Invariant($"the {s.Agents} agents; a group needs 2. ")
                    + (isPossible ? Invariant($"Raise agents to {needed:G15} or more.") : "Join it to another."));
            }
        }
    }

    private static void RequireContacts(Scenario s)
    {
        int count = s.Groups.Count;
        if (s.Contacts.Count == 0)
        {
            return;
        }

        if (s.Homophily > 0)
        {
            throw new InputException("contacts: it cannot be given with homophily, which it replaces.");
        }

        if (s.Contacts.Count != count || s.Contacts.Any(row => row.Count != count))
        {
            throw new InputException(Invariant($"contacts: {count} groups take {count} rows of {count} numbers."));
        }

        if (s.Groups.Where((_, g) => s.Contacts[g].Sum() == 0).FirstOrDefault() is { } deaf)
        {
            throw new InputException($"contacts: the row of '{Text.Quote(deaf.Name)}' is all 0, "
                + "so it listens to nobody. "
                + "For that, give the group alpha = 0.");
        }
    }
}
