namespace GpuOpinion.Bench;

/// <summary>A job, and a much finer one that stands for the model in continuous time.</summary>
internal sealed record Race(string Kind, Scenario Job, Scenario Finer);

/// <summary>Random races, each with a campaign just strong enough to make it close.</summary>
internal sealed class CloseRaces(int seed)
{
    private const int FinerSteps = 16;
    private const int FinerCells = 4;

    /// <summary>The agent-steps of a finer job, which decide its runs.</summary>
    private const double Work = 3e10;

    private static readonly string[] Kinds =
    [
        "Particles", "Fluctuating, a town", "Fluctuating, a nation", "Hybrid", "Particles in groups",
        "Fluctuating in groups", "Particles", "Bounded confidence",
    ];

    private readonly Random random = new(seed);

    /// <summary>Null if no campaign makes it close.</summary>
    public Race? Draw(Engine engine)
    {
        string kind = Kinds[seed % Kinds.Length];
        Scenario job = Close(engine, Sized(kind, Basis()));
        int fineSteps = FinerSteps * (job.TimeNodes - 1);
        bool isNation = job.Agents > 100_000;
        Scenario finer = job with
        {
            Model = job.Model == Model.Fluctuating && !isNation ? Model.Particle : job.Model,
            TimeNodes = fineSteps + 1,
            Cells = FinerCells * job.Cells,
            GridNodes = (FinerCells * (job.GridNodes - 1)) + 1,
            Increments = Increments.Discrete,
            Seed = job.Seed + 1_000_000,
        };
        double slowness = job.Confidence is not null || job.Model == Model.Hybrid ? 8 : job.Groups.Count > 0 ? 2 : 1;
        double size = isNation ? 10.0 * finer.Cells * Math.Max(1, job.Groups.Count) : slowness * job.Agents;
        finer = finer with { Runs = (int)Math.Clamp(Work / size / fineSteps, 1600, 16_000) };
        job = job with { Runs = finer.Runs / 4 };
        return engine.Run(job).Summary.YesChance is > 0.02 and < 0.98 ? new Race(kind, job, finer) : null;
    }

    private Scenario Basis()
    {
        double time = Between(0.2, 2);
        double alpha = Between(2, 10);
        double mu = Between(0.2, 0.8);
        double[] polls = [.. Enumerable.Range(0, random.Next(4)).Select(_ => time * Uniform(0.1, 0.999)).Order()];
        double inner = Uniform(0, 0.3);
        OpinionBin[] camps = [new(-Uniform(0.6, 1), -inner, 1), new(inner, Uniform(0.6, 1), 1)];
        return new Scenario
        {
            Time = time,
            TimeNodes = 1 + (int)Math.Clamp(alpha * time / Between(0.01, 0.1), 40, 200),
            Alpha = alpha,
            Mu = mu,
            Delta = AnyOf(1, 1, 2),
            Polls = polls,
            PollStrength = Between(0.02, 0.4),
            PollShape = AnyOf(PollShape.Box, PollShape.Box, PollShape.Exponential, PollShape.Impulse),
            PollOffset = AnyOf<double[]>([], [], [Uniform(-0.2, 0.2)]),
            PollSample = AnyOf<long[]>([], [1000]),
            Initial = AnyOf(Placement.Even, Placement.Even, Placement.Random),
            InitialBins = AnyOf([], [], camps),
            InitialLead = AnyOf(-1, 1) * Between(0.01, 0.2),
            InitialSample = AnyOf<long?>(null, null, 5000),
            News = AnyOf(0, 0, Between(0.003, 0.05)),
            NewsDuration = time * Between(0.01, 0.3),
            Increments = AnyOf(Increments.Discrete, Increments.Discrete, Increments.Gaussian),
            Seed = (ulong)seed,
        };
    }

    private Scenario Sized(string kind, Scenario s)
    {
        Scenario nation = s with { Model = Model.Fluctuating, Agents = (long)Between(1e6, 1e8) };
        Scenario grouped = s with
        {
            Groups = [.. Enumerable.Range(0, AnyOf(2, 3, 5)).Select(Group)],
            Homophily = Uniform(0, 0.9),
            LocalNews = AnyOf(0, Between(0.01, 0.1)),
        };
        return kind switch
        {
            "Particles" => s with { Agents = (long)Between(300, 20_000) },
            "Fluctuating, a town" => s with { Model = Model.Fluctuating, Agents = (long)Between(1000, 20_000) },
            "Fluctuating, a nation" => nation,
            "Hybrid" => s with
            {
                Model = Model.Hybrid,
                Agents = (long)Between(300, 2000),
                Theta = Uniform(0.1, 0.8),
                Scheme = s.InitialBins.Count > 0 ? Scheme.Central : AnyOf(Scheme.Central, Scheme.Upwind),
            },
            "Particles in groups" => grouped with { Agents = (long)Between(300, 8000) },
            "Fluctuating in groups" => grouped with { Model = Model.Fluctuating, Agents = AnyOf(8000, nation.Agents) },
            _ => s with
            {
                Model = AnyOf(Model.Particle, Model.Fluctuating),
                Agents = (long)Between(1000, 3000),
                Confidence = Uniform(0.4, 1.2),
                Damping = AnyOf(Damping.Both, Damping.Noise, Damping.None),
            },
        };
    }

    private VoterGroup Group(int number) => new($"g{number}", Uniform(1, 3))
    {
        Seats = random.Next(1, 4),
        Openness = Uniform(0.6, 1.2),
        InitialLead = Uniform(-0.15, 0.15),
    };

    /// <summary>Bisects for the campaign that gives a few runs a chance between 15% and 85%.</summary>
    private Scenario Close(Engine engine, Scenario s)
    {
        double from = s.Time * Uniform(0, 0.8);
        double to = Math.Min(s.Time, from + (s.Time * Uniform(0.1, 0.5)));
        Scenario With(double strength) => s with { Campaigns = [new(from, to, strength)] };
        double wanted = Uniform(0.15, 0.85);
        (double low, double high) = (-4, 4);
        for (int halvings = 0; halvings < 22; halvings++)
        {
            double middle = (low + high) / 2;
            double chance = engine.Run(With(middle) with { Runs = 32 }).Summary.YesChance;
            (low, high) = chance < wanted ? (middle, high) : (low, middle);
        }

        return With(low);
    }

    private double Uniform(double low, double high) => low + ((high - low) * random.NextDouble());

    /// <summary>Uniform in the logarithm.</summary>
    private double Between(double low, double high) => Math.Exp(Uniform(Math.Log(low), Math.Log(high)));

    private T AnyOf<T>(params T[] values) => values[random.Next(values.Length)];
}
