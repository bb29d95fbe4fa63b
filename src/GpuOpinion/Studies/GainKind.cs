namespace GpuOpinion.Studies;

/// <summary>One of the <see cref="Gains"/>, as files name it.</summary>
/// <param name="Name">Its column, and its key.</param>
/// <param name="Stem">How the columns of its interval begin.</param>
/// <param name="Of">Its value and its interval, if a point has it.</param>
internal sealed record GainKind(string Name, string Stem, Func<Gains, (double? Value, Interval? Interval)> Of)
{
    public static GainKind Chance { get; } =
        new("chance_difference", "difference", gains => (gains.Chance, gains.ChanceInterval));

    public static GainKind SeatsChance { get; } = new(
        "seats_chance_difference", "seats_chance_difference", gains => (gains.SeatsChance, gains.SeatsChanceInterval));

    public static GainKind Seats { get; } =
        new("seats_difference", "seats_difference", gains => (gains.Seats, gains.SeatsInterval));

    public static IReadOnlyList<GainKind> All { get; } = [Chance, SeatsChance, Seats];
}
