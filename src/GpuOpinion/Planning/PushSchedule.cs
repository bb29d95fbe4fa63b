namespace GpuOpinion.Planning;

/// <summary>When news and campaigns push, and how hard.</summary>
internal sealed class PushSchedule(Scenario scenario, int steps, double timeStep)
{
    /// <summary>How far a normal of the noise stream can reach.</summary>
    private const double LargestNormal = 5.77;

    /// <summary>The most that news can add to push(t).</summary>
    public double LargestNews => LargestNormal * Size(scenario.News + scenario.LocalNews);

    public bool HasNews => scenario.News > 0 || scenario.LocalNews > 0;

    /// <summary>The most that campaigns can. Their sum only rises where one begins.</summary>
    public double LargestCampaigns => scenario.Campaigns
        .Select(first => scenario.Campaigns
            .Where(other => other.From < first.From + timeStep && other.To > first.From - timeStep)
            .Sum(other => Math.Abs(other.Strength)))
        .DefaultIfEmpty()
        .Max();

    /// <summary>σ/√τ: the push of a story whose Z is 1.</summary>
    public double Size(double sigma) => sigma / Math.Sqrt(scenario.NewsDuration);

    /// <summary>The story of a step. Stories shorter than a step are numbered by the step, since each is new.</summary>
    public int Story(int step) => scenario.NewsDuration < timeStep
        ? step
        : (int)Math.Floor(step * timeStep / scenario.NewsDuration + 1e-9);

    /// <summary>The sum of some campaigns in a step, each by the part of the step that lies in its window.</summary>
    public double Strength(IEnumerable<Campaign> campaigns, int step) => campaigns.Sum(campaign =>
        campaign.Strength * Math.Max(
            0, Math.Min(step + 1, campaign.To / timeStep) - Math.Max(step, campaign.From / timeStep)));

    /// <summary>The steps in order, from 0, at which a story or any campaign's strength changes.</summary>
    public int[] Changes()
    {
        IEnumerable<int> stories = Enumerable.Range(1, HasNews ? steps - 1 : 0)
            .Where(step => Story(step) != Story(step - 1));
        IEnumerable<int> edges = scenario.Campaigns
            .SelectMany(campaign => new[] { campaign.From, campaign.To })
            .SelectMany(time => Enumerable.Range((int)(time / timeStep), 2));
        return [.. stories.Concat(edges).Prepend(0).Where(step => step < steps).Order().Distinct()];
    }
}
