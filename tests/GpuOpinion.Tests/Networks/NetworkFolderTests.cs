using System.Text.Json.Nodes;

namespace GpuOpinion.Tests;

public class NetworkFolderTests : Scratch
{
    private const string FromFile = "--network-file t.csv --network-direction both --time-nodes 21 --backend cpu";

    private static readonly Scenario Odd = Tiny.Set("ties=foes groups=3 anchoring=2 initial=random runs=75 record=3");

    public NetworkFolderTests() => Write("t.csv", "from,to\n=A1,007\n007,東京\n東京,\"x, y\"\n=A1,東京\n");

    [Fact]
    public void NodesKeepTheirBytesAcrossThreadsBackEndsExtendingAndMerging()
    {
        using Engine one = Cpu(threads: 1), three = Cpu(threads: 3), emulated = Open(Backend.Emulator);
        ResultFolder.Run(one, Odd, Later("whole"));
        ResultFolder.Run(emulated, Odd with { Runs = 3 }, Later("longer"));
        ResultFolder.Run(three, Odd, Later("longer", OutputMode.Resume));
        string[] shards = ["s0", "s1"];
        Array.ForEach([0, 1], i => ResultFolder.Run(three, Odd, Later(shards[i]) with { Shard = new(i, 2) }));
        ResultFolder.Merge(one, [.. shards.Select(At)], Later("merged"));

        Assert.All((string[])["longer", "merged"], AssertAsWhole);
        Assert.Equal(Simulate(Odd).Summary.Nodes, ResultFolder.Read(At("merged")).Summary.Nodes);
        ResultFolder.Run(one, Odd.WithOddTies(hasFoes: false), Later("other") with { Shard = new(1, 2) });
        AssertRefused(() => ResultFolder.Merge(one, [At("s0"), At("other")], Later("mixed")), "network-file");
    }

    [Theory]
    [InlineData("older sums")]
    [InlineData("damaged sums")]
    [InlineData("lost rows")]
    public void AResumedFolderIsWholeWhereverItsRowsAndSumsWereParted(string fault)
    {
        using Engine engine = Cpu();
        ResultFolder.Run(engine, Odd with { Runs = 21 }, Later("early"));
        ResultFolder.Run(engine, Odd, Later("whole"));
        ResultFolder.Run(engine, Odd, Later("cut"));
        byte[] sums = File.ReadAllBytes(At(fault == "older sums" ? "early/node-sums.bin" : "cut/node-sums.bin"));
        sums[100] ^= fault == "damaged sums" ? (byte)1 : (byte)0;
        File.WriteAllBytes(At("cut/node-sums.bin"), sums);
        Write("cut/runs.csv", Read("cut/runs.csv")[..^(fault == "lost rows" ? 500 : 0)]);
        File.Delete(At("cut/nodes.csv"));

        AssertRefused(() => ResultFolder.Read(At("cut")), "--resume repairs it");
        ResultFolder.Run(engine, Odd, Later("cut", OutputMode.Resume));

        AssertAsWhole("cut");
    }

    [Fact]
    public void AJobSaysWhatItReadAndItsFolderStandsWithoutTheFile()
    {
        JsonNode summary = Tool.Run(Root, $"run {FromFile} --runs 30 --out a --json")
            .Expect(0, "4 agents, and 4 ties both ways", "line 1 is its header", "0 repeats", "1 component").Json;
        Tool.Run(Root, $"run {FromFile} --agents 9 --out b").Expect(2, "the network has 4");
        File.Delete(At("t.csv"));
        Tool.Run(Root, "run a/scenario.toml --out b --pictures later").Expect(0);
        JsonNode trace = Tool.Run(Root, "trace a/scenario.toml --run 29 --out c --json --pictures later").Json;

        Assert.Equal(Read("a/nodes.csv"), Read("b/nodes.csv"));
        Assert.StartsWith("run,vote,poll_1,polarization,disagreement\n", Read("a/runs.csv"), StringComparison.Ordinal);
        Assert.Matches(
            "^id,group,degree,yes_chance,mean,spread\n =A1,,2,.*\n007,,2,.*\n東京,,3,.*\n\"x, y\",,1,",
            Read("a/nodes.csv"));
        Assert.Contains("東京", Read("a/network.svg"), StringComparison.Ordinal);
        Assert.Contains("share one graph", summary["notes"].ToJsonString(), StringComparison.Ordinal);
        Assert.Equal(ResultFolder.Read(At("a")).Votes[29], (double)trace["vote"]);
        string copy = Directory.GetFiles(At("b"), "network-*.bin").Single();
        File.WriteAllBytes(copy, File.ReadAllBytes(copy)[..^1]);
        Tool.Run(Root, "run b/scenario.toml --out d").Expect(2, "damaged");
    }

    [Theory]
    [Trait("Length", "Long")]
    [InlineData("")]
    [InlineData("--compact")]
    public void ASweepKeepsItsNetworkOnceAndIsMergedWithoutTheFile(string kind)
    {
        string sweep =
            $"sweep {FromFile} --vary network-share=0,1 --vary network-seed=1,2 --runs 20 --pictures later {kind}";
        Array.ForEach(
            ["--out a", "--out s0 --shard 0/2", "--out s1 --shard 1/2"],
            more => Tool.Run(Root, $"{sweep} {more}").Expect(0));
        Tool.Run(Root, $"{sweep} --out a --resume").Expect(0);
        File.Delete(At("t.csv"));
        Tool.Run(Root, "merge s0 s1 --out b --pictures later").Expect(0);

        Assert.Equal(Read("a/sweep.csv"), Read("b/sweep.csv"));
        Assert.Contains("polarization,disagreement", Read("a/sweep.csv"), StringComparison.Ordinal);
        Assert.Single(Directory.GetFiles(At("b"), "network-*.bin", SearchOption.AllDirectories));
    }

    [Fact]
    public void OverwritingSparesTheTableOfNodesThatTheJobReads()
    {
        Write("a/nodes.csv", "id\n=A1\n007\n東京\n\"x, y\"\n");

        Tool.Run(Root, $"run {FromFile} --nodes-file a/nodes.csv --out a --overwrite").Expect(2, "a/nodes.csv");

        Assert.StartsWith("id\n", Read("a/nodes.csv"), StringComparison.Ordinal);
    }

    private Output Later(string name, OutputMode mode = OutputMode.New) => Out(name, mode) with { DrawsLater = true };

    private void AssertAsWhole(string folder) => Assert.All(
        (string[])["runs.csv", "gaps.csv", "nodes.csv"],
        name => Assert.Equal(Read($"whole/{name}"), Read($"{folder}/{name}")));
}
