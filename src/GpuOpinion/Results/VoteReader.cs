using GpuOpinion.Input;
using GpuOpinion.Models;

namespace GpuOpinion.Results;

/// <summary>The options of a <see cref="VoteFile"/>.</summary>
[Flags]
internal enum VoteOptions
{
    None = 0,
    Column = 1,
    Weight = 2,
    Unit = 4,
}

/// <summary>Reads one <see cref="VoteFile"/>.</summary>
/// <param name="source">The file and its options.</param>
/// <param name="optional">The options that are passed over if they do not fit this file.</param>
/// <param name="earlier">Why options did not fit another file, to be said first if they fit neither.</param>
internal sealed class VoteReader(
    VoteFile source, VoteOptions optional, IReadOnlyDictionary<VoteOptions, string>? earlier = null)
{
    private const string Standard = "vote";
    private const string OwnWeight = "weight";
    private const int MostVotes = 50_000_000;

    private readonly Dictionary<VoteOptions, string> refusals = [];
    private readonly List<string> warnings = [];
    private readonly List<double> values = [];
    private readonly List<double> weights = [];
    private readonly SkippedRows skipped = new();
    private Row smallest;
    private Row largest;
    private int withPercentSigns;

    /// <summary>Why each option that was passed over does not fit.</summary>
    public IReadOnlyDictionary<VoteOptions, string> Refusals => refusals;

    public VoteOptions Waived => refusals.Keys.Aggregate(VoteOptions.None, (all, option) => all | option);

    public VoteSample Read()
    {
        string path = source.Path;
        if (path != TextFile.StandardInput && Directory.Exists(path))
        {
            return ReadFolder(path);
        }

        bool ours = Path.GetFileName(path) == RunsFile.Name;
        string folder = ours ? FolderOf(path) : "";
        if (ours)
        {
            FinishedFolder.RequireNotUnfinished(folder);
        }

        return ReadTable(path, ours && File.Exists(Path.Combine(folder, JobFiles.Summary)));
    }

    private static string FolderOf(string file) => Path.GetDirectoryName(Path.GetFullPath(file))!;

    /// <summary>Reading a folder's ensemble checks that it is whole, whichever column is wanted.</summary>
    private VoteSample ReadFolder(string folder)
    {
        VoteSample votes = FinishedFolder.Open(folder).ReadEnsemble().Sample;
        bool plain = source is { Column: null, Weight: null, Unit: not VoteUnit.Share };
        return plain ? votes : ReadTable(Path.Combine(folder, RunsFile.Name), ours: true);
    }

    private VoteSample ReadTable(string path, bool ours)
    {
        using TextFile file = TextFile.Open(path, TextFile.LargeLimit);
        var head = new TableHead(file);
        string column = source.Column ?? Standard;
        Header? header = head.Find([column]);
        if (header is null)
        {
            string refusal = Table.DescribeMissing(file, head, [column]);
            header = source.Column is null ? null : head.Find([Standard]);
            if (header is null)
            {
                throw new InputException(refusal + " Name the column of votes with --column NAME.");
            }

            Waive(
                VoteOptions.Column,
                refusal,
                ours,
                $"{file.Name} has no column '{Text.Quote(column)}'; 'vote' is read.");
            column = Standard;
        }

        var table = new Table(file, header);
        bool isWeighted = ours && table.Has(OwnWeight) && !Text.Same(column, OwnWeight);
        string? weight = WeightOf(table, column) ?? (isWeighted ? OwnWeight : null);
        var doubts = new VoteDoubts(table, column);
        ReadRows(table, column, weight, doubts, ours);
        VoteUnit? unit = UnitOf(table, column, ours);
        double[] votes = ours && Text.Same(column, "seats") ? FromSeats(path)
            : unit == VoteUnit.Share ? FromShares(table, column)
            : Margins(table, column);
        if (!ours)
        {
            doubts.Warn(values, weight, unit, withPercentSigns > 0, skipped);
        }

        warnings.AddRange(table.Warnings);
        return Sample(votes, table, ours ? FinishedFolder.Open(FolderOf(path)) : null);
    }

    /// <summary>Refuses an option that does not fit, unless it may be passed over.</summary>
    private void Waive(VoteOptions option, string refusal, bool quietly, string warning = "")
    {
        if (!optional.HasFlag(option))
        {
            throw new InputException(earlier?.GetValueOrDefault(option) ?? refusal);
        }

        refusals[option] = refusal;
        if (!quietly)
        {
            warnings.Add(warning);
        }
    }

    private string? WeightOf(Table table, string column)
    {
        string? weight = source.Weight;
        if (weight is not null && Text.Same(weight, column))
        {
            throw new InputException($"weight: '{Text.Quote(weight)}' is the column of the votes.");
        }

        if (weight is null || table.Has(weight))
        {
            return weight;
        }

        string refusal = $"weight: {table.Name} has no column '{Text.Quote(weight)}'. "
            + $"The headings are {table.ListedHeadings}.{Text.Suggest(weight, table.Headings)}";
        Waive(VoteOptions.Weight, refusal, quietly: true);
        return null;
    }

    private void ReadRows(Table table, string column, string? weight, VoteDoubts doubts, bool ours)
    {
        var votes = new NumberColumn(table.IndexOf(column), Largest: 100);
        NumberColumn counts = weight is null ? votes : new NumberColumn(table.IndexOf(weight));
        var numbers = new NumberReader(table, [.. new[] { votes, counts }.Distinct()]);
        var signs = new PercentSigns(table, "weights");
        double least = double.PositiveInfinity;
        double most = double.NegativeInfinity;
        IEnumerable<Row> rows = table.Rows(votes.Index, counts.Index, doubts.RunColumn ?? votes.Index);

        // An election may have the mean result. A total begins with a name.
        var totals = new Totals(table, numbers)
        {
            Amounts = weight is null ? [] : [(1, counts)],
            Values = [(0, votes)],
            IsTrue = row => ours || !row.Label.Any(char.IsLetter),
        };
        foreach (Row row in totals.Without(rows))
        {
            (int line, string[] cells) = row;
            if (SkippedRows.IsMissing(cells[0]) || SkippedRows.IsMissing(cells[1]))
            {
                skipped.Add(SkippedRows.IsMissing(cells[0]) ? cells[0] : SkippedRows.NoWeight);
                continue;
            }

            double value = numbers.Require(cells[0], line, votes);
            if (weight is not null)
            {
                weights.Add(numbers.ReadWeight(cells[1], line, counts)!.Value);
            }

            if (weight is not null && weights[^1] > 0)
            {
                signs.Require(cells[1], line);
            }

            RequireFew(table, values.Count + 1);
            values.Add(value);
            (least, smallest) = value < least ? (value, row) : (least, smallest);
            (most, largest) = value > most ? (value, row) : (most, largest);
            withPercentSigns += cells[0].EndsWith('%') ? 1 : 0;
            doubts.SeeRun(cells[2], line);
        }

        if (values.Count == 0)
        {
            string missing = skipped.Total > 0 ? $"; {skipped}" : "";
            throw new InputException($"{table.Name}: there are no votes under the header{missing}.");
        }
    }

    private static void RequireFew(Table table, double votes)
    {
        if (votes > MostVotes)
        {
            throw new InputException(Invariant($"{table.Name}: there are more votes than the limit of {MostVotes}. ")
                + "Whole weights count elections; give the weights of districts as fractions.");
        }
    }

    private VoteUnit? UnitOf(Table table, string column, bool ours)
    {
        if (source.Unit != VoteUnit.Share || (!ours && values.Min() >= 0))
        {
            return source.Unit;
        }

        string cause = ours
            ? $"{table.Name}: a result folder holds margins, not shares."
            : $"{table.Place(smallest.Line)}: {column} is {Text.Quote(smallest.Cells[0])}, which cannot be a share.";
        Waive(VoteOptions.Unit, cause, ours, $"{cause} So this file is read as margins.");
        return VoteUnit.Margin;
    }

    private double[] Margins(Table table, string column)
    {
        if (values.All(value => Math.Abs(value) <= 1))
        {
            return [.. values];
        }

        Row row = values.Max() > 1 ? largest : smallest;
        throw table.Fault(
            row.Line,
            $"{column} is {Text.Quote(row.Cells[0])}, but a vote is yes less no, from -1 to 1. "
            + "If these are shares for yes, give --unit share. Only a margin in points needs a % sign.");
    }

    /// <summary>A folder's margin of seats, as a part of all its seats.</summary>
    private double[] FromSeats(string runsFile)
    {
        int seats = Planner.Unchecked(FinishedFolder.Open(FolderOf(runsFile)).Scenario).Columns.TotalSeats;
        return [.. values.Select(margin => margin / seats)];
    }

    /// <summary>In decimal, so that a share of 40.5% gives the very margin −0.19.</summary>
    private double[] FromShares(Table table, string column)
    {
        double most = values.Max();
        if (most > 100 || (most > 1 && withPercentSigns > 0))
        {
            throw table.Fault(
                largest.Line,
                $"{column} is {Text.Quote(largest.Cells[0])}, but shares run from 0 to 1, from 0 to 100, "
                    + "or from 0% to 100%.");
        }

        if (most > 1 && values.Count(value => value <= 1) > values.Count / 2)
        {
            table.Warn($"{table.Place(largest.Line)}: {column} is {Text.Quote(largest.Cells[0])}, "
                + "so every share is read as a percentage, although most are below 1.");
        }

        decimal whole = most > 1 ? 100 : 1;
        return [.. values.Select(share => (double)((2 * (decimal)share / whole) - 1) + 0.0)];
    }

    private VoteSample Sample(double[] votes, Table table, FinishedFolder? ours)
    {
        if (weights.Count > 0 && weights.All(weight => weight == 0))
        {
            throw new InputException($"{table.Name}: every weight is 0.");
        }

        bool counted = weights.Count > 0 && weights.All(double.IsInteger);
        RequireFew(table, counted ? weights.Sum() : 0);
        double[] all = counted ? [.. votes.SelectMany((vote, i) => Enumerable.Repeat(vote, (int)weights[i]))] : votes;
        return new VoteSample(all)
        {
            Runs = all.Length == votes.Length && skipped.Total == 0 ? ours?.Runs : null,
            Rows = votes.Length,
            OfSheet = table.OfSheet,
            Weights = counted ? [] : weights,
            SkippedRows = skipped,
            Warnings = warnings,
        };
    }
}
