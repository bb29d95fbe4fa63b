using System.Text;
using GpuOpinion.Input;
using GpuOpinion.Networks;
using GpuOpinion.Pictures;

namespace GpuOpinion.Results;

/// <summary>The table of a network's agents, and their picture.</summary>
internal static class NetworkReport
{
    public const string Table = "nodes.csv", FigureName = "network";

    /// <summary>A larger graph would be a ball of wool.</summary>
    private const int MostDrawn = 400, MostDrawnTies = 4000;

    private const int MostNamed = 50, MostDots = 4000;

    /// <summary>The classes of chances, each up to a limit.</summary>
    private static readonly (double Limit, string Label, int Colour)[] Classes =
    [
        (0.2, "under 20%", Series.Orange),
        (0.45, "20% to 45%", Series.Amber),
        (0.55, "45% to 55%", Series.Grey),
        (0.8, "55% to 80%", Series.Sky),
        (double.PositiveInfinity, "80% or more", Series.Blue),
    ];

    public static void WriteTable(Stream stream, IReadOnlyList<NodeSummary> nodes)
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true) { NewLine = "\n" };
        static string Name(string text) => CsvText.Inert(text.ReplaceLineEndings(" "));
        writer.WriteLine("id,group,degree,yes_chance,mean,spread");
        foreach ((string id, string group, int degree, double chance, double mean, double spread) in nodes)
        {
            string spreadCell = double.IsNaN(spread) ? "" : Numbers.Show(spread);
            writer.WriteLine(
                Invariant($"{CsvText.Line([Name(id), Name(group)])},{degree},{chance:R},{mean + 0.0:R},{spreadCell}"));
        }
    }

    public static Figure FigureOf(Graph graph, IReadOnlyList<NodeSummary> nodes)
    {
        bool isSmall = graph.Count <= MostDrawn && graph.Heard.Length <= MostDrawnTies;
        return new(FigureName, 1, [isSmall ? Drawing(graph, nodes) : ByDegree(nodes)]);
    }

    private static Panel Drawing(Graph graph, IReadOnlyList<NodeSummary> nodes)
    {
        Graph both = graph.BothWays();
        (double[] x, double[] y) = SpringLayout.Of(both);
        (int A, int B)[] ties =
        [
            .. from a in Enumerable.Range(0, both.Count)
               from b in both.HeardBy(a).ToArray()
               where a < b
               select (a, b),
        ];
        double[] Ends(double[] places) =>
            [.. ties.SelectMany(tie => (double[])[places[tie.A], places[tie.B], double.NaN])];
        ILookup<int, int> members = Enumerable.Range(0, both.Count)
            .ToLookup(agent => Array.FindIndex(Classes, one => nodes[agent].YesChance < one.Limit));
        Series Marks((double Limit, string Label, int Colour) one, int i) =>
            new(
                one.Label,
                SeriesStyle.Nodes,
                one.Colour,
                [.. members[i].Select(agent => x[agent])],
                [.. members[i].Select(agent => y[agent])])
            {
                Names = both.Count <= MostNamed ? [.. members[i].Select(agent => nodes[agent].Id)] : [],
            };
        return new Panel(
            "Each agent's chance of voting yes",
            "",
            "",
            [new("", SeriesStyle.Path, Series.Grey, Ends(x), Ends(y)), .. Classes.Select(Marks)])
        {
            XRange = new Interval(-0.05, 1.35),
            YRange = new Interval(-0.05, 1.05),
            IsBare = true,
        };
    }

    /// <summary>Of a large graph it shows the largest hubs, and agents at even distances among the rest.</summary>
    private static Panel ByDegree(IReadOnlyList<NodeSummary> nodes)
    {
        int stride = 1 + ((nodes.Count - 1) / MostDots);
        NodeSummary[] shown =
        [
            .. nodes.OrderByDescending(node => node.Degree)
                .Where((_, rank) => rank < MostDots / 20 || rank % stride == 0),
        ];
        string title =
            shown.Length < nodes.Count ? Invariant($"{shown.Length:N0} of the {nodes.Count:N0} agents") : "Each agent";
        var dots = new Series(
            "",
            SeriesStyle.Dots,
            Series.Blue,
            [.. shown.Select(node => (double)node.Degree)],
            [.. shown.Select(node => 100 * node.YesChance)]);
        return new Panel(title, "agents that it listens to", "its chance of voting yes, %", [dots])
        {
            Bands = [new Band("", 50, 50, Series.Black, Level: true)],
            YRange = new Interval(-2, 102),
        };
    }
}
