using GpuOpinion.Input;
using GpuOpinion.Kernels;
using static GpuOpinion.Scenarios.Declare;

namespace GpuOpinion.Scenarios;

/// <summary>The settings of a real campaign.</summary>
internal static class CampaignParameters
{
    public const string Lead = "initial-lead";
    public const int FewestRespondents = 30;
    public const int MostInstants = 1001;

    private const long MostRespondents = 10_000_000_000;
    private const int MostCampaigns = 1024;

    public static IReadOnlyList<Parameter> All { get; } =
    [
        OptionalReal(
            Lead,
            "Lead of yes at the start. The two sides are reweighted to give it, so 0.04 means 52% to 48%",
            "a number from -1 to 1, or none",
            v => Math.Abs(v) <= 1,
            s => s.InitialLead,
            (s, v) => s with { InitialLead = v }),
        OptionalCount(
            "initial-sample",
            "Respondents from whom the start is known. Each run then draws its own start, with the error of such a "
            + "survey",
            FewestRespondents,
            MostRespondents,
            s => s.InitialSample,
            (s, v) => s with { InitialSample = v }) with { Draws = Purpose.StartShare },
        new Parameter<IReadOnlyList<long>>(
            "poll-sample",
            "Respondents of a simulated poll. Without it a poll asks everyone",
            "a whole number from 30 to 1e10, or one for each poll separated by commas, or everyone",
            s => s.PollSample,
            (s, v) => s with { PollSample = v },
            text => IsNone(text) || Text.Same(text, "everyone") ? [] : [.. text.Split(',').Select(Numbers.Whole<long>)],
            v => v.All(n => n is >= FewestRespondents and <= MostRespondents),
            v => OneOrEach([.. v.Select(n => Invariant($"{n}"))]))
        {
            IsNumeric = true,
            IsWhole = true,
            IsList = true,
            Draws = Purpose.PollSample,
            NeedsPolls = true,
        },
        new Parameter<IReadOnlyList<double>>(
            "poll-offset",
            "Added to a poll's published gap. It stands for bias or rigging, and 0.03 is three points for yes",
            "a number from -2 to 2, or one for each poll separated by commas",
            s => s.PollOffset,
            (s, v) => s with { PollOffset = v },
            text => IsNone(text) ? [] : [.. text.Split(',').Select(Numbers.Real)],
            v => v.All(offset => Math.Abs(offset) <= 2),
            v => v is [0] ? null : OneOrEach([.. v.Select(Numbers.Toml)]))
        {
            IsNumeric = true,
            IsList = true,
        },
        Error(
            "poll-error",
            "Size of an error that all polls share, σ. Each run draws one, with this standard deviation",
            s => s.PollError,
            (s, v) => s with { PollError = v }) with { Draws = Purpose.PollError, NeedsPolls = true },
        Choice(
            "poll-response",
            "Whom polls favour. People lean toward the leader in a bandwagon, and toward the underdog otherwise",
            s => s.PollResponse,
            (s, v) => s with { PollResponse = v }),
        Strength(
            "news",
            "Size of events that reach everyone, σ. Over a time t they move an undecided person by about this times "
            + "√t, either way",
            s => s.News,
            (s, v) => s with { News = v })
            with { Draws = Purpose.News },
        Positive(
            "news-duration",
            "How long a story of the news lasts, τ",
            s => s.NewsDuration,
            (s, v) => s with { NewsDuration = v }),
        new Parameter<IReadOnlyList<Campaign>>(
            "campaign",
            "A push toward yes, or if negative toward no. It moves an undecided person by its strength times its "
            + "length, and it may be repeated",
            "FROM:TO:STRENGTH[:GROUP] with 0 <= FROM < TO and a STRENGTH within 1e9, up to 1024 of them, or none; "
                + "with a polls-file, FROM and TO may be dates",
            s => s.Campaigns,
            (s, v) => s with { Campaigns = v },
            text => IsNone(text) ? [] : [.. text.Split('\n').Select(ParseCampaign)],
            v => v.Count <= MostCampaigns && v.All(IsValid),
            v => v.Count == 0 ? null : string.Concat(v.Select(Table)))
        {
            Key = "campaigns",
            IsTables = true,
            IsRepeated = true,
        },
        OptionalCount(
            "record",
            "Instants at which the true gap is kept. They give a fan chart of the race, and change no other outcome",
            2,
            MostInstants,
            s => s.Record,
            (s, v) => s with { Record = (int?)v }),
    ];

    /// <summary>A campaign from its table in a scenario file.</summary>
    public static Campaign Read(Fields table)
    {
        table.RequireKeys(["from", "to", "strength"], ["group"]);
        (double, DateOnly?) End(string key) =>
            Dates.Iso(table.Text(key)!) is { } date ? (0, date) : (table.Real(key), null);
        Campaign campaign = Between(End("from"), End("to"), table.Real("strength"), table.Text("group"));
        if (!IsValid(campaign))
        {
            throw new InputException("campaigns: it takes 0 <= from < to, and a strength within 1e9.");
        }

        return campaign;
    }

    /// <summary>Dates are judged once their days are known.</summary>
    private static bool IsValid(Campaign campaign) =>
        campaign.From >= 0 && (campaign.HasDates || campaign.From < campaign.To)
            && Math.Abs(campaign.Strength) <= Largest;

    private static Campaign Between(
        (double Time, DateOnly? Date) from, (double Time, DateOnly? Date) to, double strength, string? group) =>
        new(from.Time, to.Time, strength, group) { FromDate = from.Date, ToDate = to.Date };

    private static string? OneOrEach(string[] values) => values.Length switch
    {
        0 => null,
        1 => values[0],
        _ => $"[{string.Join(", ", values)}]",
    };

    private static Campaign ParseCampaign(string text)
    {
        string[] parts = text.Split(':', 4, StringSplitOptions.TrimEntries);
        if (parts.Length < 3)
        {
            throw new FormatException("");
        }

        static (double, DateOnly?) End(string end) =>
            Dates.Iso(end) is { } date ? (0, date) : (Numbers.Real(end), null);
        return Between(End(parts[0]), End(parts[1]), Numbers.Real(parts[2]), parts.ElementAtOrDefault(3));
    }

    private static string Shown(double time, DateOnly? date) =>
        date is null ? Numbers.Toml(time) : Dates.Show(date.Value);

    private static string Table(Campaign campaign) =>
        $"\n[[campaigns]]\nfrom = {Shown(campaign.From, campaign.FromDate)}\n"
        + $"to = {Shown(campaign.To, campaign.ToDate)}\n"
        + $"strength = {Numbers.Toml(campaign.Strength)}\n"
        + (campaign.Group is null ? "" : $"group = {Text.Toml(campaign.Group)}\n");
}
