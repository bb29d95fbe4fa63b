namespace GpuOpinion.Tests;

public class GroupTests
{
    [Theory]
    [InlineData("55,45", 1001, "551,450")]
    [InlineData("1,1,1", 100, "34,33,33")]
    [InlineData("0.1,0.3,0.1,0.5", 25, "3,8,2,12")]
    [InlineData("1e90,3e90", 10_000_000_000, "2500000000,7500000000")]
    public void SizesGoByLargestRemainder(string shares, long agents, string sizes)
    {
        VoterGroup[] groups = [.. shares.Split(',').Select(share => new VoterGroup(share, double.Parse(share, null)))];
        Assert.Equal(sizes, string.Join(',', Society.Sizes(groups, agents)));
    }

    [Theory]
    [InlineData(Campaigned + " initial=random")]
    [InlineData("increments=discrete agents=1301 delta=2")]
    [InlineData("increments=discrete mu=40 delta=0.6")]
    [InlineData(Campaigned + " model=fluctuating agents=5000 initial=random undecided=0.13")]
    [InlineData("increments=discrete model=fluctuating agents=1e9 poll-strength=9")]
    public void OneGroupGivesTheBytesOfNone(string settings)
    {
        Scenario plain = Tiny.Set(settings);
        Ensemble expected = Simulate(plain);
        Scenario one = plain with { Groups = [new("all", 7) { Alpha = plain.Alpha }], Alpha = 1 };
        Assert.All([one, one with { Homophily = 0.3 }, one with { Contacts = [[2]] }], scenario =>
        {
            Ensemble grouped = Simulate(scenario);
            Assert.Equal(expected.Votes, grouped.Votes);
            Assert.Equal(expected.Polls, grouped.Polls);
            Assert.Equal(expected.Votes, grouped.GroupVotes[0]);
        });
    }

    [Theory]
    [InlineData(Backend.Reference, "homophily=0.4", 1e-14)]
    [InlineData(Backend.Cpu, "homophily=0.4", 1e-6)]
    [InlineData(Backend.Cpu, "contacts=6,3,1/0,2,5/1,1,1", 1e-6)]
    [InlineData(Backend.Reference, "contacts=6,3,1/0,2,5/1,1,1 confidence=0.4", 1e-14)]
    [InlineData(Backend.Reference, "homophily=0.4 confidence=0.4 confidence-weight=neighbours damping=noise", 1e-14)]
    [InlineData(Backend.Cpu, "contacts=6,3,1/0,2,5/1,1,1 confidence=0.4", 1e-6)]
    [InlineData(Backend.Cpu, "homophily=0.4 confidence=0.4 confidence-weight=neighbours damping=none", 1e-6)]
    public void OneStepIsTheSumOverAllPairs(Backend backend, string settings, double rounding)
    {
        string all = $"groups=3 agents=90 time=0.01 time-nodes=2 polls=none initial=random {settings}";
        Scenario s = new Scenario().Set(all);
        s = s with
        {
            Groups = [.. s.Groups.Select(group => group with { Mu = 0 })],
            Campaigns = [new(0, 0.01, 2, "g1")],
        };
        int[] sizes = [30, 40, 20];
        int[] groupOf = [.. sizes.SelectMany((size, g) => Enumerable.Repeat(g, size))];
        IReadOnlyList<IReadOnlyList<double>> paths = Follow(s, backend).Paths;
        double Contact(int g, int h) => s.Contacts.Count > 0
            ? s.Contacts[g][h] / s.Contacts[g].Sum()
            : (g == h ? s.Homophily : 0) + ((1 - s.Homophily) * sizes[h] / 90);

        double Pull(int g, double w)
        {
            int[] heard = [.. Enumerable.Range(0, 90).Where(j => Math.Abs(paths[j][0] - w) <= (s.Confidence ?? 2))];
            double Weight(int j) => Contact(g, groupOf[j]) / (sizes[groupOf[j]] - (groupOf[j] == g ? 1 : 0));
            double pull = heard.Sum(j => Weight(j) * (paths[j][0] - w));
            return s.ConfidenceWeight == ConfidenceWeight.Neighbours ? pull / heard.Sum(Weight) : pull;
        }

        // The fast back ends are exact on the edges of their bins.
        double Binned(int g, double w)
        {
            double width = Strips.For(s.Confidence.Value, new Society(s)).Value.Width;
            double lower = (Math.Round(w / width) - 0.5) * width;
            return double.Lerp(Pull(g, lower), Pull(g, lower + width), (w - lower) / width);
        }

        Assert.All(paths, (path, i) =>
        {
            (int g, double w) = (groupOf[i], path[0]);
            double pull = backend == Backend.Cpu && s.Confidence is not null ? Binned(g, w) : Pull(g, w);
            double drift = ((s.Groups[g].Alpha ?? s.Alpha) * pull) + (g == 1 ? 2 : 0);
            double propensity = s.Damping == Damping.Both ? 1 - Math.Abs(w) : 1;
            double moved = w + (s.Groups[g].Openness * propensity * drift * 0.01);
            Assert.Equal(moved <= 1 ? moved : s.Damping == Damping.None ? 2 - moved : 1, path[1], rounding);
        });
    }

    [Theory]
    [InlineData("agents=500")]
    [InlineData("agents=50000 model=fluctuating")]
    public void ClosedGroupsAreSeparateEnsembles(string model)
    {
        string settings = $"{model} polls=none runs=4000 time-nodes=50 initial=random increments=discrete";
        Scenario whole = new Scenario().Set(settings);
        Ensemble both = Simulate(whole with
        {
            Groups = [new("a", 3) { InitialLead = 0.02 }, new("b", 2) { Alpha = 2, Mu = 0.3, InitialLead = -0.1 }],
            Homophily = 1,
        });
        Scenario[] apart =
        [
            whole with { Agents = whole.Agents / 5 * 3, InitialLead = 0.02, Seed = 2 },
            whole with { Agents = whole.Agents / 5 * 2, InitialLead = -0.1, Alpha = 2, Mu = 0.3, Seed = 3 },
        ];
        double[][] deviations = [.. both.GroupVotes.Select(Deviations)];
        Assert.All(apart, (scenario, g) =>
        {
            IReadOnlyList<double> votes = Simulate(scenario).Votes;
            AssertSameMean(votes, both.GroupVotes[g]);
            AssertSameMean(Deviations(votes).Select(Math.Abs), deviations[g].Select(Math.Abs));
        });
        AssertMean(0, deviations[0].Zip(deviations[1], (a, b) => a * b));

        static double[] Deviations(IReadOnlyList<double> votes)
        {
            double mean = votes.Average();
            return [.. votes.Select(vote => vote - mean)];
        }
    }

    [Fact]
    public void SeatsFollowTheGroupsVotesAndTiesWinNone()
    {
        Ensemble ensemble = Simulate(new Scenario().Set("agents=60 time-nodes=30 runs=500") with
        {
            Groups = [new("a", 1) { Seats = 3 }, new("b", 1) { Seats = 2 }, new("c", 4)],
        });
        double[] seats =
        [
            .. ensemble.GroupVotes[0].Zip(ensemble.GroupVotes[1], (a, b) => (3.0 * Math.Sign(a)) + (2 * Math.Sign(b))),
        ];
        Assert.Equal(seats, ensemble.Seats);
        Assert.Contains(3, seats);
        Assert.Equal(seats.Count(margin => margin > 0) / 500.0, ensemble.Summary.Seats.Margin.YesChance);
        Assert.Equal(
            seats.Zip(ensemble.Votes).Count(run => run.First * run.Second < 0) / 500.0,
            ensemble.Summary.Seats.SplitChance);
        Assert.Equal(ensemble.GroupVotes[2].Average(), ensemble.Summary.Groups[2].Mean, 1e-12);
    }

    [Fact]
    public void TheGridCheckFindsBiasedGroupsWhoseBiasesCancel()
    {
        var warnings = new List<string>();
        using Engine engine = Cpu(warn: warnings.Add);
        VoteSummary vote =
            engine.Run(new Scenario().Set("model=fluctuating agents=1e8 homophily=1 polls=none runs=256") with
            {
                Groups = [new("left", 1) { InitialLead = -0.4 }, new("right", 1) { InitialLead = 0.4 }, Unlike(1)[0]],
            }).Summary;
        Assert.False(vote.GridCheck.Matters);
        Assert.Contains("biases vote_left, vote_right.", Assert.Single(warnings), StringComparison.Ordinal);
    }

    /// <summary>Stretches of the index then hold several groups, and pieces end inside them.</summary>
    [Fact]
    public void ManyGroupsInOneHugeRunFollowTheReference()
    {
        Plan plan = Planner.Checked(Tiny.Set("groups=1024 agents=3e5 homophily=0.5 time-nodes=3 increments=discrete"));
        using Backends.IRunner cpu = Runner(new Backends.Cpu.CpuBackend(2, coresPerRun: 2), plan);
        var reference = Runner(new Backends.Reference.ReferenceBackend(1), plan);
        var deviation = Backends.Deviation.Between(cpu, reference, plan, 1);
        Assert.True(deviation.IsRounding, deviation.ToString());
    }
}
