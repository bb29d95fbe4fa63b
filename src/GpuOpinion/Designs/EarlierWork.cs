using System.Buffers.Text;
using System.Text;
using GpuOpinion.Results;
using GpuOpinion.Studies;

namespace GpuOpinion.Designs;

/// <summary>Reads a design's tables as far as they are whole, and finds where its work goes on.</summary>
internal sealed class EarlierWork
{
    private const int LongestLine = 1 << 22;

    private readonly DesignOutline outline;
    private readonly double[] cells;

    /// <summary>The finished points with which others are paired.</summary>
    private readonly Dictionary<int, PointEnsemble> origins = [];

    /// <param name="folder">Where the tables are, if they are.</param>
    /// <param name="outline">What they should hold.</param>
    /// <param name="points">The points that they should hold.</param>
    public EarlierWork(string folder, DesignOutline outline, IEnumerable<DesignPoint> points)
    {
        this.outline = outline;
        cells = new double[outline.Outcomes.Count];
        using var runs = new LineReader(Path.Combine(folder, RunsFile.Name), LongestLine);
        using var listed = new LineReader(Path.Combine(folder, DesignTables.PointsName), LongestLine);
        runs.RequireHeader(DesignTables.RunsHeader(outline));
        if (listed.TryRead(out ReadOnlySpan<byte> found))
        {
            // A table of release 1.1 goes on without the columns that have come since.
            string[] headings = Encoding.UTF8.GetString(found).Split(',');
            outline.Omitted = [.. SweepColumn.SinceRelease11.Append(DesignTables.LabelHeading).Except(headings)];
            listed.Seek(0);
        }

        listed.RequireHeader(DesignTables.PointsHeader(outline));
        (RunsBytes, PointsBytes) = (runs.Bytes, listed.Bytes);
        foreach (DesignPoint point in points)
        {
            long began = RunsBytes;
            int whole = ReadRuns(runs, point, null);
            bool isDone = whole == point.Scenario.Runs && listed.TryRead(out ReadOnlySpan<byte> line)
                && TryNumber(ref line, point.Index) && !line.Contains((byte)0);
            if (!isDone || outline.IsOrigin(point.Index))
            {
                var ensemble = new PointEnsemble(outline, point, point.Plan());
                RunsBytes = began;
                runs.Seek(began);
                ReadRuns(runs, point, ensemble);
                origins[point.Index] = ensemble;
                Begun = isDone ? null : ensemble;
            }

            if (!isDone)
            {
                return;
            }

            PointsBytes = listed.Bytes;
        }
    }

    /// <summary>The lengths up to which the tables are whole.</summary>
    public long RunsBytes { get; private set; }

    public long PointsBytes { get; }

    /// <summary>The first point that is unfinished, with its runs so far; null if all are finished.</summary>
    public PointEnsemble? Begun { get; }

    /// <summary>
    /// The points before <see cref="Begun"/> with which those from there up to an end are paired. Another shard's have
    /// no runs yet.
    /// </summary>
    public IEnumerable<PointEnsemble> Origins(IPointSource source, Index end)
    {
        int begun = Begun!.Point.Index;
        IEnumerable<int> left = Enumerable.Range(begun, end.GetOffset(outline.Count) - begun);
        HashSet<int> needed = [0, .. left.Select(point => outline.OriginOf(point) ?? 0)];
        return source.Points()
            .Take(Math.Min(begun, needed.Max() + 1))
            .Where(point => needed.Contains(point.Index))
            .Select(point => origins.GetValueOrDefault(point.Index) ?? new PointEnsemble(outline, point, point.Plan()));
    }

    /// <summary>Moves past a number and its comma.</summary>
    private static bool TryNumber(ref ReadOnlySpan<byte> line, int expected)
    {
        bool good = Utf8Parser.TryParse(line, out int number, out int length) && number == expected
            && line[length..].StartsWith((byte)',');
        line = good ? line[(length + 1)..] : line;
        return good;
    }

    /// <summary>How many of a point's runs come next, whole.</summary>
    private int ReadRuns(LineReader runs, DesignPoint point, PointEnsemble? ensemble)
    {
        int run = 0;
        while (run < point.Scenario.Runs && runs.TryRead(out ReadOnlySpan<byte> line)
            && TryNumber(ref line, point.Index) && TryNumber(ref line, run) && TryCells(line))
        {
            ensemble?.Recall(cells);
            RunsBytes = runs.Bytes;
            run++;
        }

        return run;
    }

    /// <summary>The first is the vote, which every point has.</summary>
    private bool TryCells(ReadOnlySpan<byte> line)
    {
        int count = 0;
        foreach (Range range in line.Split((byte)','))
        {
            ReadOnlySpan<byte> cell = line[range];
            bool isNumber = Utf8Parser.TryParse(cell, out double value, out int length) && length == cell.Length;
            bool good = count == 0 ? isNumber && Math.Abs(value) <= 1 : cell.IsEmpty || isNumber;
            if (!good || count == cells.Length || !double.IsFinite(value))
            {
                return false;
            }

            cells[count++] = value;
        }

        return count == cells.Length;
    }
}
