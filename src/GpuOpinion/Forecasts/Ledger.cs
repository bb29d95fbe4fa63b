using System.Diagnostics;
using GpuOpinion.Input;
using GpuOpinion.Results;
using GpuOpinion.Studies;

namespace GpuOpinion.Forecasts;

/// <summary>
/// A study's table of finished work. Each row has some cells that say what was asked, and then the numbers that came
/// out. A resumed study asks the same again, and finds the answers here.
/// </summary>
internal sealed class Ledger
{
    private const int LongestLine = 1 << 20;

    private readonly StudyFolder study;
    private readonly string name, header;
    private readonly OrderedDictionary<string, double[]> rows = [];
    private readonly Stopwatch unsaved = new();

    /// <param name="study">Its folder, if it has one.</param>
    /// <param name="name">The file.</param>
    /// <param name="asked">The headings of what is asked.</param>
    /// <param name="answers">Those of the numbers.</param>
    public Ledger(StudyFolder study, string name, IEnumerable<string> asked, IReadOnlyList<string> answers)
    {
        (this.study, this.name, header) = (study, name, CsvText.Line(asked.Concat(answers)));
        if (study.Workspace?.PathOf(name) is { } path)
        {
            Load(path, answers.Count);
        }
    }

    /// <summary>Null if it has not been worked out.</summary>
    public double[]? Find(IEnumerable<string> asked) => rows.GetValueOrDefault(CsvText.Line(asked));

    public void Add(IEnumerable<string> asked, double[] answers)
    {
        rows[CsvText.Line(asked)] = answers;
        unsaved.Start();
        if (unsaved.Elapsed > RunsFile.SyncInterval)
        {
            Save();
        }
    }

    /// <summary>Writes the table whole, if it has grown.</summary>
    public void Save()
    {
        static string Cell(double value) => double.IsFinite(value) ? Numbers.Show(value + 0.0) : "";
        if (unsaved.IsRunning && study.Workspace is { } workspace)
        {
            IEnumerable<string> lines = rows.Select(row => string.Join(',', row.Value.Select(Cell).Prepend(row.Key)));
            study.MarkUnfinished();
            workspace.Write(name, string.Concat(lines.Prepend(header).Select(line => line + "\n")));
        }

        unsaved.Reset();
    }

    private void Load(string path, int answers)
    {
        using var lines = new LineReader(path, LongestLine);
        lines.RequireHeader(header);
        for (int line = 2; lines.TryRead(out ReadOnlySpan<byte> bytes); line++)
        {
            string[] cells = System.Text.Encoding.UTF8.GetString(bytes).Split(',');
            if (cells.Length <= answers || cells[^answers..].Any(cell => cell != "" && !Numbers.TryReal(cell, out _)))
            {
                throw new InputException(Invariant($"{path}, line {line}: the row is damaged. Remove it, and resume."));
            }

            rows[string.Join(',', cells[..^answers])] =
                Array.ConvertAll(cells[^answers..], cell => cell == "" ? double.NaN : Numbers.Real(cell));
        }
    }
}
