using System.Reflection;
using GpuOpinion.Backends.Gpu;
using GpuOpinion.Kernels;
using GpuOpinion.Models;
using GpuOpinion.Networks;

namespace GpuOpinion.KernelCheck;

/// <summary>A tiny job and a layout that together reach one path through one kernel.</summary>
internal sealed record KernelCase(string Name, Scenario Scenario, Func<GpuShape, GpuShape> Adjust, int Runs)
{
    private static readonly OpinionBin[] Bins = [new(-0.9, -0.2, 0.45), new(0.05, 0.3, 0.3), new(0.3, 1, 0.25)];

    /// <summary>Every variant, with the options that are branches within a kernel rotating through them.</summary>
    public static IEnumerable<KernelCase> All(SharedSize[] sizes)
    {
        int turn = 0;
        var variants =
            from increments in Enum.GetValues<Increments>()
            from model in new[] { Model.Particle, Model.Hybrid }
            from delta in new[] { 1, 2, 0.7 }
            select (increments, model, delta);
        foreach ((Increments increments, Model model, double delta) in variants)
        {
            string name = $"{model}-{increments}-delta{delta}".ToLowerInvariant();
            Scenario Next(int agents) =>
                Rotated(turn++, agents) with { Model = model, Delta = delta, Increments = increments };

            // More than a tile, so that whole words and a last few rows are both dealt.
            int agents = increments == Increments.Gaussian ? 101 : model == Model.Hybrid ? 331 : 1301;
            foreach (SharedSize size in sizes)
            {
                yield return new(
                    $"{name}-{size}".ToLowerInvariant(),
                    Next(agents),
                    shape => shape with { SharedSize = size, Capacity = 2, StepsPerLaunch = 3 },
                    Runs: 2);
            }

            int segment = increments == Increments.Gaussian ? 384 : 1024;
            yield return new(
                $"{name}-wide",
                Next(segment + 47),
                shape => shape with { Wide = true, Capacity = 1, ThreadGroups = 2, SegmentAgents = segment },
                Runs: 1);
        }

        // A warp keeps up to 62 nodes in registers.
        foreach (int nodes in new[] { 61, 62, 63, 70 })
        {
            Scenario hybrid = Plain(4 * nodes, 101) with { Model = Model.Hybrid, Increments = Increments.Discrete };
            yield return new(
                $"hybrid-discrete-{nodes}-nodes",
                hybrid with { GridNodes = nodes },
                shape => shape with { SharedSize = sizes[0], StepsPerLaunch = 3 },
                Runs: 1);
        }

        for (turn = 0; turn < 8; turn++)
        {
            Scenario scenario = Rotated(turn, 0) with
            {
                Model = Model.Fluctuating,
                Agents = turn % 2 == 0 ? 5000 : 10_000_000_000,
                Cells = turn < 6 ? 10 + 2 * turn : 32 + 2 * turn,
                Delta = 1.5,
                Increments = turn % 4 == 0 ? Increments.Gaussian : (Increments)(turn / 2 % 2),
            };
            int? subSteps = turn % 3 == 1 ? 2 : null;
            GpuShape InThrees(GpuShape shape) =>
                shape with { Capacity = 3, StepsPerLaunch = 3, SubStepsPerLaunch = subSteps };
            yield return new($"fluctuating-{turn}", scenario, InThrees, Runs: 5);
        }

        foreach (KernelCase other in Forecasts(sizes[0]).Concat(Networks()))
        {
            yield return other;
        }

        foreach (KernelCase society in Enum.GetValues<Increments>().SelectMany(law => Societies(law, sizes)))
        {
            yield return society;
        }
    }

    /// <summary>
    /// The kernels that exist, counted from the kernels' assembly, so that a new one cannot go unchecked.
    /// </summary>
    public static int CountVariants(int sizes)
    {
        Type[] types = typeof(Launch).Assembly.GetTypes();

        // A device has one reduction, and its own kinds of shared memory.
        int Choices(Type argument)
        {
            Type choice = argument.GetGenericParameterConstraints().Single(limit => limit.IsInterface);
            bool IsOne(Type type) => type.IsValueType && type.GetInterface(choice.Name) is not null;
            return choice == typeof(IReduction) ? 1
                : choice == typeof(ISharedSize) ? sizes
                : types.Where(IsOne).Sum(type => Variants(type.GetGenericArguments()));
        }

        int Variants(Type[] arguments) => arguments.Aggregate(1, (count, argument) => count * Choices(argument));
        return types.SelectMany(type => type.GetMethods(BindingFlags.Public | BindingFlags.Static))
            .Where(method => method.GetParameters().LastOrDefault()?.ParameterType == typeof(Launch))
            .Sum(kernel => Variants(kernel.GetGenericArguments()));
    }

    /// <summary>Real polls push from the table, and a run's start and stories come from the host.</summary>
    private static IEnumerable<KernelCase> Forecasts(SharedSize size)
    {
        Scenario agents = ModelRules.WithRealPolls(Plain(1, 101) with { Density = false });
        Scenario cells = agents with { Model = Model.Fluctuating, Agents = 10_000_000, Cells = 12 };
        VoterGroup[] groups = [new("a", 5) { Seats = 2, InitialLead = 0.3 }, new("b", 3) { PollStrength = 0.02 }];
        foreach ((string name, Scenario plain) in new[] { ("agents", agents), ("cells", cells) })
        {
            GpuShape InThrees(GpuShape shape) => shape with { SharedSize = size, Capacity = 3, StepsPerLaunch = 3 };
            yield return new($"forecast-{name}", plain, InThrees, Runs: 2);
            yield return new(
                $"forecast-{name}-groups",
                plain with { Groups = groups, LocalNews = 0.01 },
                InThrees,
                Runs: 2);
        }

        yield return new(
            "forecast-wide",
            agents with { Agents = 431 },
            shape => shape with { Wide = true, Capacity = 1, ThreadGroups = 2, SegmentAgents = 384 },
            Runs: 1);
    }

    /// <summary>Each has a hub of three pieces, and more agents than one stretch.</summary>
    private static IEnumerable<KernelCase> Networks()
    {
        const int agents = 270;
        int[] listeners = [.. Enumerable.Range(0, 3 * agents).Select(row => row < 140 ? 5 : row % (agents - 3))];
        int[] speakers = [.. listeners.Select((_, row) => row * 37 % agents)];
        Scenario On(Scenario s, Func<int, double>? weigh) => s with
        {
            Ties = new(Graph.Of(agents, listeners, speakers, weigh is null ? null : [.. speakers.Select(weigh)]), [])
            {
                Opinions = [.. Enumerable.Range(0, agents).Select(agent => agent % 9 == 0 ? 0.3 : double.NaN)],
            },
            Agents = agents,
            Density = false,
            Contacts = [],
            Homophily = 0,
        };
        Scenario[] cases =
        [
            On(Plain(0, 0), null),
            On(Grouped(2, 0), speaker => (speaker % 5) - 1.5) with { Anchoring = 4, NetworkShare = 0.6 },
            On(Grouped(1, 0), speaker => 1 + (speaker % 3)) with { NetworkPull = NetworkPull.Sum, Alpha = 0.5 },
            On(Grouped(3, 0), null) with { Delta = 2 },
        ];
        return cases.Select((scenario, i) => new KernelCase(
            $"network-{(Increments)(i % 2)}-{i}".ToLowerInvariant(),
            scenario with { Increments = (Increments)(i % 2) },
            shape => shape with { Capacity = 3 },
            Runs: i == 1 ? 5 : 2));
    }

    private static IEnumerable<KernelCase> Societies(Increments increments, SharedSize[] sizes)
    {
        int turn = (int)increments;
        bool isDiscrete = increments == Increments.Discrete;
        string name = $"society-{increments}".ToLowerInvariant();
        Scenario Next(int agents) => Grouped(turn++, agents) with { Increments = increments };
        foreach (SharedSize size in sizes.Append(sizes[0]))
        {
            yield return new(
                $"{name}-{size}-{turn}".ToLowerInvariant(),
                Next(increments == Increments.Gaussian ? 150 : 1060),
                shape => shape with { SharedSize = size, Capacity = 2, StepsPerLaunch = 3 },
                Runs: 2);
        }

        int segment = increments == Increments.Gaussian ? 384 : 1024;
        for (int i = 0; i < 2; i++)
        {
            yield return new(
                $"{name}-wide-{i}",
                Next(segment + 47),
                shape => shape with { Wide = true, Capacity = 1, ThreadGroups = 2, SegmentAgents = segment },
                Runs: 2);
            yield return new(
                $"{name}-cells-{i}",
                Next(0) with { Model = Model.Fluctuating, Agents = 100_000, Cells = 12 },
                shape => shape with { Capacity = 3, StepsPerLaunch = 3, SubStepsPerLaunch = isDiscrete ? 1 : null },
                Runs: 5);
        }
    }

    /// <summary>
    /// Every other one has a confidence bound, wide enough for its bins to fit the smallest shared memory.
    /// </summary>
    private static Scenario Grouped(int turn, int agents) => Rotated(turn, agents) with
    {
        Density = false,
        Groups =
        [
            new("a", 5) { Seats = 2, Alpha = 3, InitialLead = 0.3 },
            new("b", 3) { Seats = 1, Mu = 0.2, Openness = 0.6, PollStrength = 0.4 },
            new("c", 1) { Openness = 0, InitialBins = [new(-1, -0.7, 1)] },
        ],
        Contacts = turn % 4 < 2 ? [] : [[6, 3, 1], [1, 9, 0], [0, 0, 1]],
        Homophily = turn % 4 < 2 ? 0.4 : 0,
        LocalNews = 0.2,
        NewsDuration = 0.008,
        Campaigns = [new(0.002, 0.011, 1.5, "b")],
        Confidence = turn % 2 == 0 ? null : 1.1,
        ConfidenceWeight = (ConfidenceWeight)(turn / 2 % 2),
        Damping = (Damping)(turn % 3),
        Delta = 1 + (turn / 2 % 3 * 0.5),
    };

    /// <summary>
    /// Polls fall on the first step, twice on a later one, and on the vote. A strong one forces sub-steps.
    /// </summary>
    private static Scenario Rotated(int turn, int agents) =>
        turn % 7 % 2 == 0 ? Plain(turn, agents) : Plain(turn, agents) with
        {
            InitialLead = -0.1,
            InitialSample = turn % 3 == 0 ? null : 100,
            PollSample = [40, 50, 600, 70],
            PollOffset = [0.05],
            PollError = 0.04,
            PollResponse = (PollResponse)(turn / 2 % 2),
            News = 0.3,
            NewsDuration = 0.008,
            Campaigns = [new(0.002, 0.011, 1.5), new(0.01, 0.02, -0.5)],
            Record = 3,
            Draws = turn % 7 == 3 ? new() : new() { Supply = (draw, seeded) => seeded(draw) + 0.1 * (int)draw.Purpose },
        };

    private static Scenario Plain(int turn, int agents) => new()
    {
        Agents = agents + 2 * (turn % 40),
        Theta = 0.4,
        Time = 0.02,
        TimeNodes = 5,
        Polls = [1e-12, 0.007, 0.008, 0.019],
        Undecided = 0.13,
        PollStrength = turn % 4 < 2 ? 0.9 : 0.1,
        PollDuration = 0.008,
        PollShape = (PollShape)(turn % 3),
        PollBias = (PollBias)(turn / 3 % 2),
        Initial = (Placement)(turn / 2 % 2),
        InitialBins = turn % 5 < 3 ? Bins : [],
        Density = turn % 3 != 2,
        Scheme = (Scheme)(turn / 4 % 2),
        GridNodes = 18 + (turn % 2),
        Seed = 0xF123_4567_89AB_CDEF + (ulong)turn,
    };
}
