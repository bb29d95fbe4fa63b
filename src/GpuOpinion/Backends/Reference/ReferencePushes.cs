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
        double z = ReferenceNoise.Of(plan, new(Purpose.News, run, plan.Pushes.Story(m)));
        return plan.Pushes.Size(s.News) * z + plan.Pushes.Strength(plan.Society.NationalCampaigns, m);
    }

    /// <summary>What one group feels besides.</summary>
    public static double Local(Plan plan, int run, int m, GroupPlan group)
    {
        Scenario s = plan.Scenario;
        double z = ReferenceNoise.Of(plan, new(Purpose.LocalNews, run, plan.Pushes.Story(m), group.Number));
        return plan.Pushes.Size(s.LocalNews) * z + plan.Pushes.Strength(group.Campaigns, m);
    }
}
