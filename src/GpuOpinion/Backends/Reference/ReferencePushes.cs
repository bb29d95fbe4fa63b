using GpuOpinion.Kernels;
using GpuOpinion.Planning;

namespace GpuOpinion.Backends.Reference;

/// <summary>The plain twin of <see cref="Pushes{L, F, I, TRun}"/>.</summary>
internal static class ReferencePushes
{
    /// <summary>push(t) in step m of a run.</summary>
    public static double At(Plan plan, int run, int m)
    {
        Scenario s = plan.Scenario;
        double z = ReferenceNoise.At(s.Seed, plan.Pushes.Story(m), run, 0, NoiseStream.News).Normal(0);
        return plan.Pushes.Size(s.News) * z + plan.Pushes.Strength(s.Campaigns, m);
    }
}
