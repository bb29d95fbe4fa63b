namespace GpuOpinion.Input;

/// <summary>How far a sheet's values reach, and the cells that the reader of values would take for empty.</summary>
internal sealed class SheetOutline
{
    /// <summary>What stands for a formula with no stored value, before the cell's name. No text holds it.</summary>
    public const char Uncomputed = '\uFDD0';

    private const int MostFaults = 1_000_000;

    private readonly Dictionary<(int Row, int Column), string?> faults = [];

    public int Rows { get; private set; }

    public int Columns { get; private set; }

    /// <summary>A cell's error, or the mark and its name if it has no stored value; otherwise null.</summary>
    public string? FaultAt(int row, int column) => faults.TryGetValue((row, column), out string? error)
        ? error ?? Invariant($"{Uncomputed}{Letters(column)}{row + 1}")
        : null;

    /// <summary>Takes a cell that holds something. Both numbers count from 0.</summary>
    public void Add(int row, int column) => (Rows, Columns) = (Math.Max(Rows, row + 1), Math.Max(Columns, column + 1));

    /// <summary>Takes a cell that shows an error, or with null a formula that has no stored value.</summary>
    public void AddFault(int row, int column, string? error)
    {
        Add(row, column);
        faults[(row, column)] = error;
        if (faults.Count > MostFaults)
        {
            throw new FormatException("over a million errors or formulas with no stored value");
        }
    }

    private static string Letters(int column) =>
        column < 0 ? "" : Letters((column / 26) - 1) + (char)('A' + (column % 26));
}
