using GpuOpinion.Planning;

namespace GpuOpinion.Results;

/// <summary>A CSV file with a row for each run: its number, and some neighbouring outcomes.</summary>
/// <param name="Name">The file's name.</param>
/// <param name="Columns">All outcomes.</param>
/// <param name="First">The first of them that it holds.</param>
/// <param name="Width">How many it holds.</param>
internal sealed record RowTable(string Name, Columns Columns, int First, int Width)
{
    /// <summary>More than a number and its separator can take.</summary>
    public const int CellBytes = 32;

    public string Header { get; } = CsvText.Of(["run", .. Columns.Names.Skip(First).Take(Width)], []).TrimEnd('\n');

    /// <summary>More than a row can take.</summary>
    public int RowBytes => (Width + 1) * CellBytes;

    /// <summary>Room for the header and many rows.</summary>
    public int BufferBytes => (1 << 16) + (3 * Header.Length) + RowBytes;
}
