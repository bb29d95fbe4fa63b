using GpuOpinion.Input;

namespace GpuOpinion.Studies;

/// <summary>A setting of a sweep or a design, with its value at each point.</summary>
internal sealed class SettingAxis
{
    /// <summary>More values than these would crowd a logarithmic axis, which has a tick at each.</summary>
    private const int MostLogarithmic = 12;

    public SettingAxis(string key, string[] cells)
    {
        (Key, Cells) = (key, cells);
        Values = [.. cells.Select(cell => Numbers.TryReal(cell, out double value) ? value : double.NaN)];
        Levels = [.. Values.Distinct().Order()];
        IsNumeric = key is not ("seed" or "network-seed") && !Levels.Any(double.IsNaN);
    }

    public string Key { get; }

    public string[] Cells { get; }

    public double[] Values { get; }

    /// <summary>The different values, in increasing order.</summary>
    public double[] Levels { get; }

    /// <summary>Whether values between its own would mean something.</summary>
    public bool IsNumeric { get; }

    public bool Varies => Cells.Any(cell => cell != Cells[0]);

    public bool IsLogarithmic => Levels is [> 0 and var low, .., var high] and { Length: <= MostLogarithmic }
        && high >= 100 * low;

    public string Shown(int point) => IsNumeric ? Invariant($"{Values[point]:G6}") : Cells[point];

    public string Describe(int point) => $"{Key} = {Shown(point)}";
}
