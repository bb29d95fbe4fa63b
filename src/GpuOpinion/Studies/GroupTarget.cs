using GpuOpinion.Input;
using GpuOpinion.Scenarios;

namespace GpuOpinion.Studies;

/// <summary>The axis group-NAME-KEY, which sets one key of one group.</summary>
internal static class GroupTarget
{
    private const string Prefix = "group-";
    private const int MostListed = 12;

    public static bool IsMeant(string axis) => axis.StartsWith(Prefix, StringComparison.Ordinal);

    /// <summary>Null if the axis is no key of a group.</summary>
    public static GroupKey? KeyOf(string axis) => GroupKeys.All.FirstOrDefault(
        key => IsMeant(axis) && axis[Prefix.Length..].EndsWith("-" + key.Name, StringComparison.Ordinal));

    /// <exception cref="InputException">There is no such key or group, or a network says who is in it.</exception>
    public static AxisTarget Of(string axis, Scenario scenario)
    {
        InputException Refusal(string cause) => new($"vary: {Text.Quote(axis)}: {cause}");
        GroupKey key = KeyOf(axis) ?? throw Refusal(
            $"a group's axis is group-NAME-KEY, with a KEY of {Text.List(GroupKeys.All.Select(one => one.Name))}.");
        if (key == GroupKeys.Share && scenario.HasNodeGroups)
        {
            throw Refusal("node-group says who is in each group, so a share cannot vary.");
        }

        IReadOnlyList<VoterGroup> groups = NodeGroups.Joined(scenario).Groups;
        int place = PlaceOf(axis[Prefix.Length..^(key.Name.Length + 1)], groups, Refusal);
        string name = groups[place].Name;
        double others = groups.Where((_, g) => g != place).Sum(group => group.Share);
        string meaning = key == GroupKeys.Share ? Invariant($"the other groups have {others:G6}") : "";
        Scenario Apply(Scenario s, double value)
        {
            IEnumerable<VoterGroup> all = NodeGroups.Joined(s).Groups;
            return s with { Groups = [.. all.Select((group, g) => g == place ? key.Set(group, value) : group)] };
        }

        return new($"{Prefix}{Text.Quote(name)}-{key.Name}", meaning, Apply)
        {
            Then = s => key == GroupKeys.Share ? WithoutIfEmpty(s, name) : s,
        };
    }

    /// <summary>A name as an axis spells it: in any letter case, and with a hyphen for each space.</summary>
    private static string Spelt(string name) => Text.Folded(name.Replace('_', ' ').Replace('-', ' '));

    /// <summary>By its name, or else by its number from 1.</summary>
    private static int PlaceOf(string name, IReadOnlyList<VoterGroup> groups, Func<string, InputException> refusal)
    {
        string[] names = [.. groups.Select(group => group.Name)];
        int[] places = [.. Enumerable.Range(0, names.Length).Where(g => Spelt(names[g]) == Spelt(name))];
        return places switch
        {
            [var only] => only,
            [var first, _, ..] => throw refusal(
                $"this could be {Text.List(places.Select(g => names[g]), MostListed)}. "
                + Invariant($"Give its number in place of its name, such as {first + 1}.")),
            _ when int.TryParse(name, null, out int number) && number >= 1 && number <= names.Length => number - 1,
            _ when names is [] => throw refusal("it needs groups, from groups-file or from [[groups]] tables."),
            _ => throw refusal(
                $"there is no such group. They are {Text.List(names, MostListed)}.{Text.Suggest(name, names)}"),
        };
    }

    /// <summary>A share of 0 leaves the group out, with its contacts and the campaigns that aim at it.</summary>
    private static Scenario WithoutIfEmpty(Scenario s, string name)
    {
        int place = s.Groups.TakeWhile(group => group.Name != name).Count();
        if (s.Groups[place].Share > 0 || s.Groups.Count == 1)
        {
            return s;
        }

        T[] Others<T>(IEnumerable<T> items) => [.. items.Where((_, g) => g != place)];
        return s with
        {
            Groups = Others(s.Groups),
            Contacts = Others(s.Contacts.Select(Others)),
            Campaigns = [.. s.Campaigns.Where(campaign => !Text.Same(campaign.Group ?? "", name))],
        };
    }
}
