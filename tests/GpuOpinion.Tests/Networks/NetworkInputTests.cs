using System.IO.Compression;
using System.Text;
using GpuOpinion.Networks;

namespace GpuOpinion.Tests;

public class NetworkInputTests : Scratch
{
    private const string Gml = """
        Creator "a test" graph [ directed 1 # a comment
          node [ id 7 label "a &amp; b" side "x" graphics [ x 1 ] ] node [ id 3 label "c" side "y" ]
          node [ id 9 label "d" side "X" ]
          edge [ source 7 target 3 value 2.5 ] edge [ source 3 target 3 value 1 ] ]
        """;

    private const string GraphMl = """
        <?xml version="1.0"?><graphml xmlns="http://graphml.graphdrawing.org/xmlns">
        <key id="d0" for="node" attr.name="side"><default>x</default></key><key id="d1" for="edge" attr.name="value"/>
        <graph edgedefault="directed"><node id="a &amp; b"/><node id="c"><data key="d0">y</data></node><node id="d"/>
        <edge source="a &amp; b" target="c"><data key="d1">2.5</data></edge>
        <edge source="c" target="c"><data key="d1">1</data></edge>
        </graph></graphml>
        """;

    private const string Matrix =
        "%%MatrixMarket matrix coordinate real general\n% note\n4 4 3\n3 1 2.5\n1 1 1\n2 1 0\n";
    private const string List = "# ties\nsource,target,weight\n\"a, b\",c,2\nc,d,0.5\n";

    /// <summary>Each tie is written listener>speaker, and a weight other than 1 after a colon.</summary>
    [Theory]
    [InlineData("1 2\n2 40\n", "", "1>2 2>40")]
    [InlineData("1\t2\t\n2\t40\t\n", "", "1>2 2>40")]
    [InlineData("1,2,\r\n2,40,\r\n", "", "1>2 2>40")]
    [InlineData("1 2;\n2 40;\n", "", "1>2 2>40")]
    [InlineData("sep=;\nNew York;007\n007;7\n", "", "New York>007 007>7")]
    [InlineData("a#1 b\n\"#2\" b\n", "", "a#1>b #2>b")]
    [InlineData("who,whom\n1,2\n2,3\n", "", "1>2 2>3")]
    [InlineData("who,whom\na,b\n", "", "who>whom a>b")]
    [InlineData("who,whom\na,b\n", "network-header=yes", "a>b")]
    [InlineData("from,to\na,b\n", "network-header=no", "from>to a>b")]
    [InlineData("\"\",\"to\",\"from\"\n\"1\",\"a\",\"b\"\n", "", "b>a")]
    [InlineData("a b\na b\nb b\n", "", "a>b b>b")]
    [InlineData("a b\na b\nb b\n", "network-weight=repeats", "a>b:2 b>b")]
    [InlineData("a b\nb c\n", "network-direction=influences", "b>a c>b")]
    [InlineData("a b 1\na b 2\nb a 6\nb c 4\nc c 5\n", "network-weight=3 network-direction=both",
        "a>b:4.5 b>a:4.5 b>c:4 c>b:4 c>c:5")]
    [InlineData("Source;Target;Gewicht\na;b;\"-0,5\"\nb;a;0\n", "network-weight=gewicht", "a>b:-0.5")]
    [InlineData("0 1 {'colour': 'red', 'weight': 2}\n1 2 {'weight': np.float64(0.5)}\n", "network-weight=weight",
        "0>1:2 1>2:0.5")]
    [InlineData("% sym unweighted\n% 1 2 2\n1 2\n", "network-direction=influences", "1>2 2>1")]
    [InlineData("Source,Target,Type\na,b,Undirected\n", "", "a>b b>a")]
    [InlineData("a b\nb c\nc a\nc d\ne f\n", "network-part=strong", "a>b b>c c>a")]
    [InlineData("e f\na b\nc b\n", "network-part=largest", "a>b c>b")]
    [InlineData(Gml, "network-weight=value", "a & b>c:2.5 c>c")]
    [InlineData(GraphMl, "network-weight=value", "a & b>c:2.5 c>c")]
    [InlineData(Matrix, "network-weight=weight", "1>1 3>1:2.5")]
    [InlineData("graph [ node [ id 1 label \"a\" ] node [ id 2 label \"a\" ] edge [ source 1 target 2 ] ]", "",
        "1>2 2>1")]
    public void AFileGivesItsTiesWithoutAWarning(string text, string options, string ties)
    {
        Scenario s = Load(text, options);

        Assert.Equal(ties, TiesOf(s));
        Assert.Empty(s.Origin.Warnings);
    }

    [Theory]
    [InlineData("3 2\n1 2\n2 3\n", "1>2 2>3", "numbers of nodes and ties")]
    [InlineData("3 3 2\n1 2\n2 3\n", "1>2 2>3", "numbers of nodes and ties")]
    [InlineData("1 2 30\n2 3 40\n", "1>2 2>3", "--network-weight 3")]
    [InlineData("Ann b\nb ann\n", "Ann>b b>ann", "both 'Ann' and 'ann'")]
    [InlineData("1 2.0\n2 3.0\n", "1>2.0 2>3.0", "both '2' and '2.0'")]
    [InlineData("a b\n#c d\n", "a>b", "line 2: this looks like a tie")]
    [InlineData("a b\nb c\nd\n", "a>b b>c", "only one node")]
    [InlineData("# Nodes: 5 Edges: 1\n1 2\n", "1>2", "only 2 have a tie")]
    [InlineData("1 2\n2 3 4 5\n3 1\n", "1>2 2>3 3>1", "write a row for each")]
    [InlineData(Gml, "a & b>c c>c", "--network-weight value")]
    public void WhatIsDoubtfulDrawsAWarning(string text, string ties, string warning)
    {
        Scenario s = Load(text);

        Assert.Equal(ties, TiesOf(s));
        Assert.Contains(warning, Assert.Single(s.Origin.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("", "", "holds no ties")]
    [InlineData("a b 1\nb c strong\n", "network-weight=3", "line 2: the weight is 'strong'")]
    [InlineData("a b 1\nb c\n", "network-weight=3", "line 2: the tie has no weight")]
    [InlineData(List, "network-weight=strength", "It has weight")]
    [InlineData("a,\"b\nc,d\n", "", "quote is never closed")]
    [InlineData("0 1 0 1\n1 0 1 0\n0 1 0 0\n1 0 0 0\n", "", "a matrix with a cell for each pair")]
    [InlineData("<?xml version=\"1.0\"?>\n<gexf>", "", "GEXF")]
    [InlineData("*Vertices 3\n", "", "read_pajek")]
    [InlineData("digraph G {\n a -> b }", "", "DOT")]
    [InlineData("{\"nodes\": []}", "", "JSON")]
    [InlineData("<!DOCTYPE g [<!ENTITY e SYSTEM \"secret.txt\">]><graphml>&e;</graphml>", "", "DOCTYPE")]
    [InlineData("<graphml><graph><node id=\"a\"/><edge source=\"a\" target=\"b\"/></graph></graphml>", "",
        "no node has that id")]
    [InlineData("<graphml><graph><node id=\"a\"/>", "", "cut short")]
    [InlineData("graph [ node [ id 1 ] node [ id 1 ] ]", "", "two nodes have the id")]
    [InlineData("graph [ node [ id 1 ]", "", "cut short")]
    [InlineData("%%MatrixMarket matrix array real general\n2 2\n", "", "coordinate")]
    [InlineData("%%MatrixMarket matrix coordinate pattern general\n2 3 1\n1 2\n", "", "not square")]
    [InlineData(Gml, "node-group=party", "They have id, label, side")]
    [InlineData(Gml, "node-opinion=side", "Give its scale")]
    public void ABadFileIsRefusedWithItsCause(string text, string options, string cause) =>
        AssertRefused(() => Load(text, options), cause);

    [Fact]
    public void TiesThatStandOneWayNeedTheirDirection()
    {
        AssertRefused(
            () => Tiny.With("network-file", Write("a.txt", "a b\nb a\nb c\n")),
            "--network-direction both",
            "listens",
            "influences");
        Assert.Equal("a>b b>a", TiesOf(Tiny.With("network-file", Write("b.txt", "a b\nb a\n"))));
    }

    [Theory]
    [InlineData("graph [", " a [", "lists lie more than 32 deep")]
    [InlineData("<graphml>", "<a>", "elements lie more than 32 deep")]
    public void NestingHasALimit(string head, string opening, string cause) =>
        AssertRefused(() => Load(head + string.Concat(Enumerable.Repeat(opening, 100_000))), cause);

    [Theory]
    [InlineData("9000000 9000000 1")]
    [InlineData("5 5 2000000000")]
    public void ASizeLineThatLiesAllocatesNothing(string size)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        AssertRefused(
            () => Load($"%%MatrixMarket matrix coordinate pattern general\n{size}\n1 2\n"),
            "this line is wrong");
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 9_000_000);
    }

    [Theory]
    [InlineData("Id,party,view\nc,left,1\nalone,Right,\na,right,5\nb,left,9\n", "node-group=party node-opinion=view")]
    [InlineData("c\tleft\t1\nalone\tRight\na\tright\t5\nb\tleft\t9\n", "node-group=2 node-opinion=3")]
    public void ANodesFileGivesTheAgentsInItsOrder(string table, string options)
    {
        Scenario s = Load("a b\nc a\n", $"nodes-file={Write("nodes.txt", table)} initial-scale=1:5 {options}");

        Assert.Equal(["c", "alone", "a", "b"], s.Ties.Ids);
        Assert.Equal("c>a a>b", TiesOf(s));
        Assert.Equal([-0.8, double.NaN, 0.8, double.NaN], s.Ties.Opinions);
        Assert.Equal(
            [("left", 2), ("Right", 2)],
            Planner.Checked(s).Society.Groups.Select(group => (group.Name, group.Size)));
        Assert.Contains("does not have 9", Assert.Single(s.Origin.Warnings), StringComparison.Ordinal);
        AssertRefused(() => Load("a b\nc z\n", $"nodes-file={At("nodes.txt")}"), "no row for z");
    }

    [Theory]
    [InlineData(Gml)]
    [InlineData(GraphMl)]
    public void AttributesGiveGroupsAndOpinionsAlsoFromAPackedFile(string text)
    {
        using (var packed = new GZipStream(File.Create(At("g.gz")), CompressionLevel.Fastest))
        {
            packed.Write(Encoding.UTF8.GetBytes(text));
        }

        Scenario s = Tiny.Set("network-direction=both node-group=side node-opinion=side initial-scale=y,x")
            .With("network-file", At("g.gz"));

        Assert.Equal([0, 1, 0], s.Ties.GroupOf);
        Assert.Equal([0.5, -0.5, 0.5], s.Ties.Opinions);
    }

    [Theory]
    [Trait("Length", "Long")]
    [InlineData(Gml)]
    [InlineData(GraphMl)]
    [InlineData(Matrix)]
    [InlineData(List)]
    [InlineData("3 3 2\n1 2 {'weight': 2}\n2 3 {}\n")]
    public void AMutatedFileIsReadOrRefusedAndNothingElse(string text)
    {
        string[] pieces =
        [
            "\"",
            "[",
            "]",
            "{",
            "}",
            "<", ">",
            "\n",
            " ",
            ",",
            "\t",
            "#",
            "%",
            "-",
            "0",
            "9999999999",
            "1e999",
            "nan",
            "\0",
            "é",
            "&",
        ];
        string[] options =
        [
            "",
            "network-weight=value",
            "network-weight=weight network-part=largest",
            "node-group=side",
            "network-weight=3",
        ];
        var random = new Random(1);
        int refused = 0;
        const int files = 400;
        for (int i = 0; i < files; i++)
        {
            var mutated = new StringBuilder(text);
            for (int changes = random.Next(1, 4); changes > 0; changes--)
            {
                int at = random.Next(mutated.Length + 1);
                int cut = Math.Min(mutated.Length - at, random.Next(8) == 0 ? random.Next(200) : random.Next(3));
                mutated.Remove(at, cut).Insert(at, random.Next(3) == 0 ? "" : pieces[random.Next(pieces.Length)]);
            }

            string asNodes = i % 7 == 0 ? $" nodes-file={At("ties.txt")}" : "";
            Exception error =
                Record.Exception(() => Load(mutated.ToString(), options[i % options.Length] + asNodes).Validate());
            Assert.True(error is null or InputException, $"{error}\n{mutated}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 1, files - 1);
    }

    private static string TiesOf(Scenario s)
    {
        (Graph graph, string[] ids) = (s.Ties.Graph, s.Ties.Ids);
        return string.Join(' ',
            from agent in Enumerable.Range(0, graph.Count)
            from tie in Enumerable.Range(graph.First[agent], graph.Degree(agent))
            select $"{ids[agent]}>{ids[graph.Heard[tie]]}"
                + (graph.Weight(tie) == 1 ? "" : Invariant($":{graph.Weight(tie)}")));
    }

    private Scenario Load(string text, string options = "") =>
        Tiny.Set("network-direction=listens " + options).With("network-file", Write("ties.txt", text));
}
