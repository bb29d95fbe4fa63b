using GpuOpinion.Input;

namespace GpuOpinion.Scenarios;

/// <summary>Joins the groups that a network's nodes name with the settings that a scenario has for them.</summary>
internal static class NodeGroups
{
    private const int MostListed = 12;

    /// <summary>With a group for each name, whose share is its size. Any other scenario stays as it is.</summary>
    /// <exception cref="InputException">A group of the scenario is not among them, or has another share.</exception>
    public static Scenario Joined(Scenario s)
    {
        if (s.Ties is not { GroupNames: [_, ..] names } ties)
        {
            return s;
        }

        if (names.Length > GroupKeys.MostGroups)
        {
            throw new InputException(
                Invariant(
                    $"node-group: it has {names.Length} values, and the limit is {GroupKeys.MostGroups} groups."));
        }

        int[] sizes = new int[names.Length];
        Array.ForEach(ties.GroupOf, group => sizes[group]++);
        Dictionary<string, int> places = names.Index().ToDictionary(name => Text.Folded(name.Item), name => name.Index);
        VoterGroup[] groups = [.. names.Zip(sizes, (name, size) => new VoterGroup(name, size))];
        foreach (VoterGroup given in s.Groups)
        {
            if (!places.TryGetValue(Text.Folded(given.Name), out int place))
            {
                throw new InputException($"groups: no node is in '{Text.Quote(given.Name)}'. node-group has "
                    + $"{Text.List(names, MostListed)}.{Text.Suggest(given.Name, names)}");
            }

            groups[place] = given.Share == 0 || given.Share == sizes[place]
                ? given with { Name = names[place], Share = sizes[place] }
                : throw new InputException($"groups: '{Text.Quote(given.Name)}' has a share, but node-group "
                    + "says who is in it. Leave the share out.");
        }

        GroupKeys.Check(groups);
        return s with { Groups = groups };
    }
}
