using System.Reflection;
using GpuOpinion.Backends.Gpu;
using GpuOpinion.Kernels;

namespace GpuOpinion.KernelCheck;

/// <summary>A tiny job and a layout that together reach one path through one kernel.</summary>
internal sealed record KernelCase(string Name, Scenario Scenario, Func<GpuLayout, GpuLayout> Adjust, int Runs)
{
    private static readonly OpinionBin[] Bins = [new(-0.9, -0.2, 0.45), new(0.05, 0.3, 0.3), new(0.3, 1, 0.25)];

    /// <summary>Every variant, with the options that are branches within a kernel rotating through them.</summary>
    public static IEnumerable<KernelCase> All()
    {
        int turn = 0;
        foreach (Model model in new[] { Model.Particle, Model.Hybrid })
        {
            foreach (double delta in new[] { 1, 2, 0.7 })
            {
                string name = $"{model}-delta{delta}".ToLowerInvariant();
                foreach (Type size in Implementations(typeof(ISharedSize)))
                {
                    foreach (bool shared in new[] { true, false })
                    {
                        yield return new(
                            $"{name}-{size.Name[..^"Shared".Length].ToLowerInvariant()}-{(shared ? "shared" : "global")}",
                            Rotated(turn++) with { Model = model, Delta = delta },
                            layout => layout with
                            {
                                SharedSize = size,
                                SharedOpinions = shared,
                                Capacity = 2,
                                StepsPerLaunch = 3,
                            },
                            Runs: 2);
                    }
                }

                yield return new(
                    $"{name}-wide",
                    Rotated(turn++) with { Model = model, Delta = delta, Agents = 431 },
                    layout => layout with { Wide = true, Capacity = 1, ThreadGroups = 2, SegmentAgents = 384 },
                    Runs: 1);
            }
        }

        for (turn = 0; turn < 6; turn++)
        {
            Scenario scenario =
                Rotated(turn) with
                {
                    Model = Model.Fluctuating,
                    Agents = turn % 2 == 0 ? 5000 : 10_000_000_000,
                    Cells = 10 + (2 * turn),
                    Delta = 1.5,
                };
            yield return new(
                $"fluctuating-{turn}", scenario, layout => layout with { Capacity = 3, StepsPerLaunch = 3 }, Runs: 5);
        }
    }

    /// <summary>
    /// The kernels that exist, counted from the kernels' assembly, so that a new one cannot go unchecked.
    /// </summary>
    public static int CountVariants() => typeof(Launch).Assembly.GetTypes()
        .SelectMany(type => type.GetMethods(BindingFlags.Public | BindingFlags.Static))
        .Where(method => method.GetParameters().LastOrDefault()?.ParameterType == typeof(Launch))
        .Sum(kernel => kernel.GetGenericArguments()
            .Select(argument => argument.GetGenericParameterConstraints().Single(constraint => constraint.IsInterface))
            .Aggregate(
                1, (count, choice) => count * (choice == typeof(IReduction) ? 1 : Implementations(choice).Count())));

    private static IEnumerable<Type> Implementations(Type choice) =>
        choice.Assembly.GetTypes().Where(type => type.IsValueType && choice.IsAssignableFrom(type));

    /// <summary>
    /// Polls fall on the first step, twice on a later one, and on the vote. A strong one forces sub-steps.
    /// </summary>
    private static Scenario Rotated(int turn) => new()
    {
        Agents = 101 + (2 * turn),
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
