using GpuOpinion.Input;
using GpuOpinion.Starts;

namespace GpuOpinion.Scenarios;

/// <summary>A number that a group may have, as a key of its table and as a column of a file of groups.</summary>
/// <param name="Name">The key.</param>
/// <param name="Least">The smallest value.</param>
/// <param name="Most">The largest.</param>
/// <param name="Get">Null where the group has the default.</param>
/// <param name="Put">Sets it.</param>
internal sealed record GroupKey(
    string Name, double Least, double Most, Func<VoterGroup, double?> Get, Func<VoterGroup, double, VoterGroup> Put)
{
    public bool IsWhole { get; init; }

    public VoterGroup Set(VoterGroup group, double value)
    {
        if (!(value >= Least && value <= Most) || (IsWhole && !double.IsInteger(value)))
        {
            throw new InputException(
                $"groups: {Name} of '{Text.Quote(group.Name)}' is {Numbers.Show(value)}; it takes a "
                + Invariant($"{(IsWhole ? "whole " : "")}number from {Least} to {Most:G7}."));
        }

        return Put(group, value);
    }
}

/// <summary>The keys of a group: how they are read, checked and written.</summary>
internal static class GroupKeys
{
    public const int MostGroups = 1024;

    private const int LongestName = 200;

    public static GroupKey Share { get; } = new("share", 0, 1e100, g => g.Share, (g, v) => g with { Share = v });

    public static IReadOnlyList<GroupKey> Optional { get; } =
    [
        new(
            "seats",
            0,
            1e6,
            g => g.Seats == 0 ? null : g.Seats,
            (g, v) => g with { Seats = (int)v }) { IsWhole = true },
        new("openness", 0, 1e3, g => g.Openness == 1 ? null : g.Openness, (g, v) => g with { Openness = v }),
        new("alpha", 0, Declare.Largest, g => g.Alpha, (g, v) => g with { Alpha = v }),
        new("mu", 0, Declare.Largest, g => g.Mu, (g, v) => g with { Mu = v }),
        new("poll-strength", 0, Declare.Largest, g => g.PollStrength, (g, v) => g with { PollStrength = v }),
        new("initial-lead", -1, 1, g => g.InitialLead, (g, v) => g with { InitialLead = v }),
        new("anchoring", 0, Declare.Largest, g => g.Anchoring, (g, v) => g with { Anchoring = v }),
    ];

    public static IEnumerable<GroupKey> All => Optional.Prepend(Share);

    /// <summary>Whether a group has its own value in place of this setting of the scenario.</summary>
    public static bool HasOwn(VoterGroup group, string setting) => setting == "initial-file"
        ? group.InitialBins.Count > 0
        : Optional.Any(key => key.Name == setting && key.Get(group) is not null);

    /// <summary>A group from its table in a scenario file.</summary>
    public static VoterGroup Read(Fields table, bool needsShare)
    {
        string[] needed = needsShare ? ["name", Share.Name] : ["name"];
        table.RequireKeys(needed, [.. All.Select(key => key.Name).Except(needed), Parameters.BinsKey]);
        var group = new VoterGroup(table.Text("name")!.Trim(), 0) { InitialBins = table.Bins(Parameters.BinsKey) };
        return All.Where(key => table.Text(key.Name) is not null)
            .Aggregate(group, (so, key) => key.Set(so, table.Real(key.Name)));
    }

    /// <exception cref="InputException">There are too many, or a name or a value is bad.</exception>
    public static void Check(IReadOnlyList<VoterGroup> groups)
    {
        if (groups.Count > MostGroups)
        {
            throw new InputException(Invariant($"groups: there are more than the limit of {MostGroups}."));
        }

        var names = new HashSet<string>();
        foreach (VoterGroup group in groups)
        {
            string name = group.Name ?? "";
            if (name.Trim().Length == 0 || name.Length > LongestName || name.Any(char.IsControl) || name != name.Trim())
            {
                throw new InputException($"groups: the name '{Text.Quote(name)}' is not allowed; it takes 1 to "
                    + Invariant($"{LongestName} characters on one line, with no space around them."));
            }

            if (!names.Add(Text.Folded(name)))
            {
                throw new InputException($"groups: the name '{Text.Quote(name)}' is given twice.");
            }

            foreach (GroupKey key in All.Where(key => key.Get(group) is not null))
            {
                key.Set(group, key.Get(group)!.Value);
            }

            Bins.Check(group.InitialBins, $"groups: {Parameters.BinsKey} of '{Text.Quote(name)}'");
        }
    }

    public static string Table(VoterGroup group)
    {
        IEnumerable<string> numbers =
            from key in All
            let value = key.Get(@group)
            where value is not null
            select $"{key.Name} = {(key.IsWhole ? Numbers.Show(value.Value) : Numbers.Toml(value.Value))}\n";
        string bins = group.InitialBins.Count == 0 ? "" : $"{Parameters.BinsKey} = {TomlText.Of(group.InitialBins)}\n";
        return $"\n[[groups]]\nname = {Text.Toml(group.Name)}\n{string.Concat(numbers)}{bins}";
    }
}
