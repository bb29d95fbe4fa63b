namespace GpuOpinion;

/// <summary>A share of the population, spread evenly over a range of opinions.</summary>
/// <param name="From">The lower end, −1 or more.</param>
/// <param name="To">The upper end, 1 or less.</param>
/// <param name="Share">The weight. The shares of all bins are scaled to add up to 1.</param>
public sealed record OpinionBin(double From, double To, double Share);
