using CsCheck;
using GpuOpinion.Starts;

namespace GpuOpinion.Tests;

/// <summary>An even start in many small groups is within one agent of the start asked for.</summary>
public class EvenStartTests : Scratch
{
    private static readonly OpinionBin[] Camps = [new(-1, -0.2, 1), new(0.2, 1, 1)];

    private static readonly OpinionBin[][] Starts =
    [
        [], Camps, [new(-0.9, -0.5, 2), new(-0.3, 0.1, 3), new(0.5, 0.6, 2)], [new(-0.2, 1, 1)],
    ];

    [Fact]
    public void TheWholeHasItsLeadAndEachGroupNearlyItsOwn()
    {
        Gen<VoterGroup> group = Gen.Select(Gen.Int[5, 9], AnyOf<double?>(null, null, 0.1, -0.37))
            .Select((share, lead) => new VoterGroup("", share) { InitialLead = lead });
        var races = Gen.Select(group.Array[2, 40], AnyOf(Starts), Gen.Int[200, 1900], Gen.Bool);
        int carried = 0;
        foreach ((VoterGroup[] groups, OpinionBin[] bins, int agents, bool areAlike) in races.Seeded(60))
        {
            Plan plan = Planner.Checked(Tiny with
            {
                Agents = agents,
                InitialBins = bins,
                Groups = [.. groups.Select((own, g) => (areAlike ? groups[0] : own) with { Name = Invariant($"{g}") })],
            });
            double[] opinions = Placed(plan, new Backends.Cpu.CpuBackend(1));
            double[] exact = Placed(plan, new Backends.Reference.ReferenceBackend(1));
            Assert.All(opinions.Zip(exact), pair => Assert.Equal(pair.Second, pair.First, 1e-6));
            double total = 0;
            foreach (GroupPlan own in plan.Society.Groups)
            {
                double below = exact[..(int)own.Size].Sum(w => Math.Abs(w) < 1e-12 ? 0.5 : w < 0 ? 1 : 0);
                double excess = below - (own.Size * Bins.Sides(own.Start.Bins).No);
                Assert.InRange(excess, -1, 1);
                (total, exact) = (total + excess, exact[(int)own.Size..]);
            }

            Assert.InRange(Math.Abs(total), 0, (plan.CarriesStart ? 0.5 : 1) + 1e-6);
            carried += plan.CarriesStart ? 1 : 0;
        }

        Assert.InRange(carried, 15, 55);
    }

    [Fact]
    public void EachCampHasItsShareAndNobodyStartsBetweenThem()
    {
        Plan plan = Planner.Checked(Equal(51, 41) with { InitialBins = Starts[2] });
        double[] opinions = Placed(plan, new Backends.Cpu.CpuBackend(1));
        double[] counts = [.. Starts[2].Select(bin => opinions.Count(w => w >= bin.From && w <= bin.To))];
        Assert.Equal(opinions.Length, counts.Sum());
        var bins = counts.Zip(Starts[2]);
        Assert.All(bins, pair => Assert.Equal(opinions.Length * pair.Second.Share / 7, pair.First, 1.0));
    }

    /// <summary>Alone, each group of these would have 0.3 agents too many for no, on average.</summary>
    [Fact]
    public void AStartThatEachRunRedrawsIsCarriedToo()
    {
        Scenario scenario = Equal(60, 20).Set("initial-lead=0.6 initial-sample=6000 record=2 runs=400");
        AssertMean(0.6, Simulate(scenario with { InitialBins = Camps }).Course[0]);
    }

    [Fact]
    public void AnAffectedFolderOfTheLastReleaseOpensAndIsNotMixedWithCorrectedRuns()
    {
        string released = DataFile("release-1.1/uncarried");
        Ensemble ensemble = ResultFolder.Read(released);
        Directory.CreateDirectory(At("a"));
        Array.ForEach(Directory.GetFiles(released), file => File.Copy(file, At("a/" + Path.GetFileName(file))));
        using Engine engine = Cpu();
        Scenario more = ensemble.Scenario with { Runs = 6 };
        AssertRefused(() => ResultFolder.Run(engine, more, Out("a", OutputMode.Resume)), "even start", "--overwrite");
        Assert.Equal(ensemble.Votes, ResultFolder.Read(At("a")).Votes);

        ResultFolder.Run(engine, ensemble.Scenario, Out("b"));
        Assert.Equal(6, ResultFolder.Run(engine, more, Out("b", OutputMode.Resume)).Vote.Runs);
    }

    private static Scenario Equal(int groups, int size) => Tiny with
    {
        Agents = groups * size,
        Groups = [.. Enumerable.Range(0, groups).Select(g => new VoterGroup(Invariant($"{g}"), 1))],
    };

    private static double[] Placed(Plan plan, Backends.IBackend backend) => Opinions(backend, plan, run: 0, steps: 0);
}
