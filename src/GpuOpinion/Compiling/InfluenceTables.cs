using GpuOpinion.Kernels;
using GpuOpinion.Planning;

namespace GpuOpinion.Compiling;

/// <summary>The constants and rows of each law of what everyone feels.</summary>
internal static class InfluenceTables
{
    public static PollConstants AddPolls(TableBuilder table, Plan plan, double whole, int publishedAt)
    {
        Scenario s = plan.Scenario;
        double strength = plan.Society.PollStrength;
        int span = 0;
        while (s.Polls.Count > 0 && span < plan.Steps && plan.Polls.Weight(span) > 0)
        {
            span++;
        }

        IEnumerable<double> weights = Enumerable.Range(0, span).Select(plan.Polls.Weight);
        IEnumerable<int> polls = Enumerable.Range(0, s.Polls.Count);
        (double[] signed, double[] sizes) = plan.Polls.Real;
        double drag = s.PollBias == PollBias.Drag ? 1 : 0;
        double[] RealBias(double lean, double size) => [strength * plan.Polls.Response * lean, -strength * drag * size];
        return new PollConstants
        {
            Count = s.Polls.Count,
            StepsAt = table.Add(plan.Polls.Steps.Append(plan.End)),
            WeightsAt = table.Add(weights.Select(weight => strength * weight).Append(0)),
            Span = span,
            PerLead = (float)(1 / whole),
            Exponent = (float)s.Nu,
            Undecided = Math.Min((float)s.Undecided, MathF.BitDecrement(1)),
            Drag = (float)drag,
            Response = plan.Polls.Response,
            AreDistorted = plan.Polls.AreDistorted ? 1 : 0,
            PublishedAt = publishedAt,
            DistortionsAt = table.Add(polls.Select(plan.Polls.Offset).Concat(polls.Select(plan.Polls.PerRespondent))),
            SharedError = (float)s.PollError,
            RealSteps = signed.Length,
            RealAt = table.Add(signed.Zip(sizes, RealBias).SelectMany(pair => pair)),
        };
    }

    public static PushConstants AddPushes(TableBuilder table, Plan plan)
    {
        PushSchedule pushes = plan.Pushes;
        int[] spells = pushes.Changes();
        return new PushConstants
        {
            Spells = spells.Length,
            StepsAt = table.Add(spells.Append(plan.End)),
            StoriesAt = table.Add(spells.Select(pushes.Story)),
            CampaignsAt =
                table.Add(spells.Select(step => pushes.Strength(plan.Society.NationalCampaigns, step) * plan.TimeStep)),
            News = (float)(pushes.Size(plan.Scenario.News) * plan.TimeStep),
        };
    }

    public static CourseConstants AddCourse(TableBuilder table, Plan plan, int talliesAt) => new()
    {
        Count = plan.WatchedSteps.Count,
        StepsAt = table.Add(plan.WatchedSteps.Append(plan.End)),
        TalliesAt = talliesAt,
    };
}
