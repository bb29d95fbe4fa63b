using GpuOpinion.Kernels;

namespace GpuOpinion.Scenarios;

/// <summary>A standard normal that a run draws once.</summary>
/// <param name="Purpose">A start's share or cell, the polls' shared error, a poll's sample, or a story.</param>
/// <param name="Run">The run's number.</param>
/// <param name="Index">The bin, cell, poll or story.</param>
/// <param name="Group">Whose it is; 0 if it is everyone's.</param>
internal readonly record struct Draw(Purpose Purpose, int Run, int Index, int Group = 0)
{
    public Counter Counter => Purpose switch
    {
        Purpose.StartShare => Counter.StartShare(Group, Index),
        Purpose.CellStart => Counter.CellStart(Group, Index),
        Purpose.PollError => Counter.PollError(),
        Purpose.PollSample => Counter.PollSample(Index),
        Purpose.News => Counter.News(Index),
        Purpose.LocalNews => Counter.LocalNews(Group, Index),
        Purpose.Swing => Counter.Swing(),
        _ => throw new InvalidOperationException($"A run does not draw for {Purpose} only once."),
    };

    /// <summary>The seed's own value, with the bits that the fast back ends give it.</summary>
    public double Seeded(ulong seed) => Normals<Scalar, float, int>.OfRuns(Seed.Of(seed), Counter, Run);
}

/// <summary>The value of a draw, given the seed's own value of any draw.</summary>
internal delegate double DrawSupplier(Draw draw, Func<Draw, double> seeded);

/// <summary>A run's weight, given its true gap at each of the plan's polled steps.</summary>
internal delegate double RunWeigher(int run, ReadOnlySpan<double> gaps);

/// <summary>
/// The one seam through which a caller supplies or shifts what runs draw. Run k stays a function of the seed and k.
/// </summary>
internal sealed record Draws
{
    /// <summary>Gives what a run draws once, on every back end; null leaves that to the seed.</summary>
    public DrawSupplier? Supply { get; init; }

    /// <summary>Makes up for draws from another law than the model's. With it, runs have a weight.</summary>
    public RunWeigher? Weigh { get; init; }

    /// <summary>Builds each step's noise from that of finer steps. Only the cpu back end can.</summary>
    public Coupling? Coupling { get; init; }

    /// <summary>A draw as runs take it.</summary>
    public double Value(Draw draw, Func<Draw, double> seeded) => Supply is null ? seeded(draw) : Supply(draw, seeded);
}

/// <summary>
/// Makes runs of one race on different steps and cells follow the same noise. That noise is discrete increments on the
/// finest steps and cells, and a coarser increment is the scaled sum of those that it spans.
/// </summary>
/// <param name="Steps">Those of the coarsest run. A guided agent's choice holds for one of them.</param>
/// <param name="FineSteps">Those of the finest.</param>
/// <param name="Cells">Those of the coarsest run, if it has any; the finest has twice as many.</param>
internal sealed record Coupling(int Steps, int FineSteps, int Cells)
{
    /// <summary>Whether a share below 0 flows as any other does, which keeps every share's mean exact.</summary>
    public bool IsUnclipped { get; init; }
}
