using GpuOpinion.Input;
using GpuOpinion.Kernels;
using static GpuOpinion.Scenarios.Declare;

namespace GpuOpinion.Scenarios;

/// <summary>The settings of groups and of bounded confidence.</summary>
internal static class SocietyParameters
{
    public const string GroupsKey = "groups";

    public static IReadOnlyList<Parameter> All { get; } =
    [
        new GroupsColumns(),
        new GroupsFile { Key = GroupsKey, IsTables = true },
        Real(
            "homophily",
            "Attention that a group keeps for itself. At 1 each group is an echo chamber",
            "a number from 0 to 1",
            v => v is >= 0 and <= 1,
            s => s.Homophily,
            (s, v) => s with { Homophily = v }),
        new Parameter<IReadOnlyList<IReadOnlyList<double>>>(
            ContactsTable.Option,
            "How much each group listens to each, in place of homophily. The option also takes a table",
            "rows of numbers from 0 to 1e100, as in 8,2/1,9, or none",
            s => s.Contacts,
            (s, v) => s with { Contacts = v },
            text => IsNone(text) ? [] : [.. text.Split('/', ';').Select(ParseRow)],
            v => v.All(row => row.All(weight => weight is >= 0 and <= 1e100)),
            v => v.Count == 0 ? null : $"[{string.Join(", ", v.Select(ShowRow))}]")
        {
            IsList = true,
        },
        Strength(
            "local-news",
            "Size of each group's own news, σ. It is measured as news is",
            s => s.LocalNews,
            (s, v) => s with { LocalNews = v })
            with { Draws = Purpose.LocalNews },
        OptionalReal(
            "confidence",
            "Bound of confidence, ε. People hear only opinions within this of their own",
            "a number above 0 and up to 2, or none",
            v => v is > 0 and <= 2,
            s => s.Confidence,
            (s, v) => s with { Confidence = v }),
        Choice(
            "confidence-weight",
            "What the pull of those within the bound is divided by. With neighbours, a few of them pull as hard as "
            + "many",
            s => s.ConfidenceWeight,
            (s, v) => s with { ConfidenceWeight = v }),
        Choice(
            "damping",
            "What conviction damps. That is both pulls and wandering, or the wandering alone, or neither",
            s => s.Damping,
            (s, v) => s with { Damping = v }),
    ];

    /// <summary>Those that a scenario has changed from their defaults.</summary>
    public static IEnumerable<Parameter> InUse(Scenario scenario) =>
        All.Where(setting => setting.Show(scenario) != setting.Show(new Scenario()));

    private static double[] ParseRow(string row) => [.. row.Split(',').Select(Numbers.Real)];

    private static string ShowRow(IReadOnlyList<double> row) => $"[{string.Join(", ", row.Select(Numbers.Toml))}]";
}
