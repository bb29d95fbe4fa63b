using GpuOpinion.Input;
using GpuOpinion.Starts;

namespace GpuOpinion.Networks;

/// <summary>Turns a column of the nodes into their groups, or into their opinions.</summary>
/// <param name="Option">The setting that names it.</param>
/// <param name="Ids">The agents.</param>
/// <param name="Cells">For each, its cell; empty if it has none.</param>
internal sealed record NodeTraits(string Option, string[] Ids, string[] Cells)
{
    private const int MostListed = 4;

    public (string[] Names, int[] GroupOf) Groups()
    {
        if (Array.IndexOf(Cells, "") is >= 0 and var lacking)
        {
            throw new InputException(
                $"{Option}: the node '{Text.Quote(Ids[lacking])}' has none. Give every node a group.");
        }

        string[] names = [.. Cells.Distinct().DistinctBy(Text.Folded)];
        Dictionary<string, int> places = names.Index().ToDictionary(name => Text.Folded(name.Item), name => name.Index);
        Dictionary<string, int> spellings =
            Cells.Distinct().ToDictionary(cell => cell, cell => places[Text.Folded(cell)]);
        return (names, Array.ConvertAll(Cells, cell => spellings[cell]));
    }

    /// <summary>NaN for an agent that has none, or whose answer is not on the scale.</summary>
    public double[] Opinions(string? scale, List<string> warnings)
    {
        string[] answers = [.. Cells.Distinct()];
        Func<string, double> opinionOf = (scale is null ? null : AnswerScale.Parse(scale)) switch
        {
            LabelScale labels => OnLabels(labels),
            NumberScale numbers => OnNumbers(numbers, answers),
            _ => AsWritten,
        };
        Dictionary<string, double> opinions = answers.ToDictionary(answer => answer, opinionOf);
        string[] off = [.. answers.Where(answer => double.IsNaN(opinions[answer]) && !IsMissing(answer))];
        if (opinions.Values.All(double.IsNaN))
        {
            string cause =
                off.Length > 0 ? $"none of {Text.List(off, MostListed)} is on initial-scale" : "no node has one";
            throw new InputException($"{Option}: {cause}.");
        }

        if (off.Length > 0)
        {
            warnings.Add($"{Option}: initial-scale does not have {Text.List(off, MostListed)}, "
                + "so those nodes start as their groups do.");
        }

        return Array.ConvertAll(Cells, cell => opinions[cell]);
    }

    private static bool IsMissing(string cell) => cell.Length == 0 || SkippedRows.IsMissing(cell);

    private static double Number(string cell) =>
        Numbers.TryReal(cell.Replace(',', '.'), out double value) ? value : double.NaN;

    /// <summary>The middle of a point's bin, where the points share [−1, 1] equally.</summary>
    private static double Centre(double point, int points) => ((2 * point) + 1 - points) / points;

    private static Func<string, double> OnLabels(LabelScale scale)
    {
        string[] keys = [.. scale.Labels.Select(LabelScale.Key)];
        return answer =>
            Array.IndexOf(keys, LabelScale.Key(answer)) is >= 0 and var at ? Centre(at, keys.Length) : double.NaN;
    }

    private static Func<string, double> OnNumbers(NumberScale scale, string[] answers)
    {
        bool IsOn(double value) => Math.Abs(scale.Opinion(value)) <= 1;
        bool hasPoints = scale.Points > 0 && answers.Select(Number).Where(IsOn).All(double.IsInteger);
        return answer => Number(answer) is var value && !IsOn(value) ? double.NaN
            : hasPoints ? Centre(Math.Abs(value - scale.Low), scale.Points)
            : scale.Opinion(value);
    }

    private double AsWritten(string answer) =>
        IsMissing(answer) ? double.NaN
        : Math.Abs(Number(answer)) <= 1 ? Number(answer)
        : throw new InputException($"{Option}: the node '{Text.Quote(Ids[Array.IndexOf(Cells, answer)])}' has "
            + $"'{Text.Quote(answer)}', which is no number from -1 to 1. Give its scale as initial-scale.");
}
