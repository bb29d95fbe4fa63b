using System.Buffers;
using System.Buffers.Text;
using GpuOpinion.Ensembles;
using GpuOpinion.Input;
using GpuOpinion.Planning;
using GpuOpinion.Results;
using GpuOpinion.Statistics;
using GpuOpinion.Studies;

namespace GpuOpinion.Designs;

/// <summary>The ensemble at one point of a design, and its lines in the two tables.</summary>
internal sealed class PointEnsemble
{
    private readonly DesignOutline outline;
    private readonly OutcomeTally tally;

    /// <summary>For each outcome of the design, where this point's rows have it; −1 if they do not.</summary>
    private readonly int[] sources;

    public PointEnsemble(DesignOutline outline, DesignPoint point, Plan plan)
    {
        (this.outline, Point, Plan) = (outline, point, plan);
        tally = new OutcomeTally(plan);
        sources = [.. Enumerable.Repeat(-1, outline.Outcomes.Count)];
        foreach ((int column, string name) in plan.Columns.Names.Index())
        {
            sources[outline.PlaceOf(name)] = column;
        }
    }

    public DesignPoint Point { get; }

    public Plan Plan { get; }

    /// <summary>How many runs it has so far.</summary>
    public int Runs => tally.Runs;

    /// <summary>Null until it is finished.</summary>
    public VoteSummary? Vote { get; private set; }

    /// <summary>What its checks found that matters.</summary>
    public IReadOnlyList<string> Doubts { get; private set; } = [];

    /// <summary>Takes a run that was computed earlier, with a cell for each outcome of the design.</summary>
    public void Recall(ReadOnlySpan<double> cells)
    {
        double[] row = new double[Plan.Columns.Count];
        for (int i = 0; i < sources.Length; i++)
        {
            if (sources[i] >= 0)
            {
                row[sources[i]] = cells[i];
            }
        }

        tally.Add(row);
    }

    /// <summary>Computes the runs that it lacks, hands on their lines of runs.csv, and checks them.</summary>
    public void Finish(
        Simulator simulate, Action<ReadOnlySpan<byte>> write, int checkThreads, CancellationToken cancellation)
    {
        var lines = new ArrayBufferWriter<byte>();
        void Deliver(double[] rows)
        {
            lines.ResetWrittenCount();
            for (int at = 0; at < rows.Length; at += Plan.Columns.Count)
            {
                ReadOnlySpan<double> row = rows.AsSpan(at, Plan.Columns.Count);
                lines.Advance(Format(row, lines.GetSpan((sources.Length + 2) * RowTable.CellBytes)));
                tally.Add(row);
            }

            write(lines.WrittenSpan);
        }

        simulate(Plan, Runs, Deliver);
        Assessment assessment = outline.Checks.Check(Point, Plan, tally, checkThreads, cancellation);
        Doubts = assessment.Warnings;
        Vote = tally.Summarise(assessment);
    }

    /// <summary>Its line of sweep.csv, once it is finished.</summary>
    public string Line(VoteSummary first, VoteSummary? origin, SweepColumn[] statistics)
    {
        static string Show(double? value) => value is null or double.NaN ? "" : Numbers.Show(value.Value);

        var point = new SweepPoint([], Plan.Scenario, Vote!, first, origin);
        string warnings = Text.Printable(string.Join(' ', outline.OwnWarnings(Plan).Concat(Doubts)));
        return CsvText.Line(
        [
            Invariant($"{Point.Index}"),
            .. Point.Cells.Select(CsvText.Inert),
            .. statistics.Select(column => Show(column.Of(point))),
            .. outline.ShowsLabels ? new[] { CsvText.Inert(Point.Label) } : [],
                CsvText.Inert(warnings),
        ]);
    }

    private int Format(ReadOnlySpan<double> row, Span<byte> line)
    {
        Utf8Formatter.TryFormat(Point.Index, line, out int used);
        line[used++] = (byte)',';
        Utf8Formatter.TryFormat(Runs, line[used..], out int length);
        used += length;
        foreach (int source in sources)
        {
            line[used++] = (byte)',';
            if (source >= 0)
            {
                Utf8Formatter.TryFormat(row[source] + 0.0, line[used..], out length);
                used += length;
            }
        }

        line[used++] = (byte)'\n';
        return used;
    }
}
