namespace GpuOpinion;

/// <summary>A steady push on opinions for a while. What it spends is its strength times its length.</summary>
/// <param name="From">When it begins, 0 or later.</param>
/// <param name="To">When it ends, at the vote or before.</param>
/// <param name="Strength">Its part of push(t): positive toward yes, and negative toward no.</param>
/// <param name="Group">The name of the one group that it reaches; null for everyone.</param>
public sealed record Campaign(double From, double To, double Strength, string? Group = null)
{
    /// <summary>In a forecast, the day at whose start it begins. It takes the place of <see cref="From"/>.</summary>
    public DateOnly? FromDate { get; init; }

    /// <summary>In a forecast, the day at whose start it ends. It takes the place of <see cref="To"/>.</summary>
    public DateOnly? ToDate { get; init; }

    internal bool HasDates => FromDate is not null || ToDate is not null;
}
