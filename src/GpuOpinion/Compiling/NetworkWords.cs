using GpuOpinion.Kernels;
using GpuOpinion.Networks;
using GpuOpinion.Planning;

namespace GpuOpinion.Compiling;

/// <summary>
/// A plan's graph as the words that the kernels read. <see cref="NetworkConstants"/> says where each part lies.
/// </summary>
internal sealed class NetworkWords
{
    /// <summary>The words after the last tie, at which a core may look to fetch ahead.</summary>
    public const int Slack = 128;

    private readonly Graph graph;
    private readonly Scenario scenario;

    public NetworkWords(NetworkPlan plan, int[] places)
    {
        (graph, scenario) = (plan.Graph, plan.Scenario);
        int count = graph.Count;
        int ties = Enumerable.Range(0, count).Sum(Padded);
        int pieces = Enumerable.Range(0, count).Sum(PiecesOf);
        int startsAt = (count + 1) * NetworkConstants.Entries;
        int tiesAt = Tiles.RoundUp(startsAt + (3 * count) + (2 * pieces), Tiles.Line);
        Constants = new NetworkConstants
        {
            Count = count,
            WeightShift = graph.Weights is null && scenario.Confidence is null ? 0 : ties + Slack,
            StartsAt = startsAt,
            FirstPiecesAt = startsAt + (2 * count),
            PiecesAt = startsAt + (3 * count),
            Pieces = pieces,
            IsAnchored = plan.IsAnchored ? 1 : 0,
            HearsEveryone = scenario.NetworkShare < 1 ? 1 : 0,
            Bound = (float)(scenario.Confidence ?? 0),
            PerSum = (float)(1.0 / count / FixedPoint.OpinionUnit),
        };
        Words = GC.AllocateArray<float>(tiesAt + ties + Slack + Constants.WeightShift, pinned: true);
        SquareWeights = new double[count];
        Func<int, GroupPlan> groupOf = plan.Membership();
        double whole = Enumerable.Range(0, count).Sum(graph.Attention);
        for (int agent = 0, at = tiesAt, piece = 0; agent < count; at += Padded(agent), piece += PiecesOf(agent++))
        {
            WriteTies(agent, at);
            WritePieces(agent, at, piece);
            Set((agent * NetworkConstants.Entries) + (int)ListenerEntry.Group, groupOf(agent).Number);
            Set(startsAt + (2 * agent), places[agent]);
            Words[startsAt + (2 * agent) + 1] = places[agent] < 0 ? (float)plan.OpinionOf(agent) : 0;
            SquareWeights[agent] = whole == 0 ? 0 : UnitOf(agent) / whole;
        }

        Set(count * NetworkConstants.Entries, tiesAt + ties);
    }

    public NetworkConstants Constants { get; }

    /// <summary>They never move in memory, so all cores can point at them.</summary>
    public float[] Words { get; }

    /// <summary>For each agent, what its sum of squares counts for in the disagreement.</summary>
    public double[] SquareWeights { get; }

    private int Padded(int agent) => Tiles.RoundUp(graph.Degree(agent), NetworkConstants.Grain);

    private int PiecesOf(int agent) =>
        graph.Degree(agent) > NetworkConstants.Piece ? 1 + ((graph.Degree(agent) - 1) / NetworkConstants.Piece) : 0;

    /// <summary>
    /// What a weight of 1 in the words stands for. As parts of an agent's whole, any weights fit in floats.
    /// </summary>
    private double UnitOf(int agent) => Constants.WeightShift == 0 ? 1 : graph.Attention(agent);

    private void Set(int index, int value) => Words[index] = BitConverter.Int32BitsToSingle(value);

    private void WriteTies(int agent, int at)
    {
        (int degree, int first, double unit) = (graph.Degree(agent), graph.First[agent], UnitOf(agent));
        double foes = 0;
        for (int i = 0; i < Padded(agent); i++)
        {
            Set(at + i, (i < degree ? graph.Heard[first + i] : agent) << NetworkConstants.TieShift);
            if (Constants.WeightShift != 0 && i < degree)
            {
                Words[at + i + Constants.WeightShift] = (float)(graph.Weight(first + i) / unit);
                foes += Math.Min(0, graph.Weight(first + i)) / unit;
            }
        }

        // The kernels sum c·(w − wⱼ), and the model |c|·(sgn c·wⱼ − w).
        double scale = degree == 0 ? 0 : unit / (scenario.NetworkPull == NetworkPull.Sum ? 1 : graph.Attention(agent));
        int record = agent * NetworkConstants.Entries;
        Set(record + (int)ListenerEntry.FirstTie, at);
        Words[record + (int)ListenerEntry.Scale] = (float)-scale;
        Words[record + (int)ListenerEntry.Own] =
            (float)(scenario.Confidence is null ? 2 * foes * scale : 1.0 / Math.Max(1, degree));
    }

    private void WritePieces(int agent, int at, int firstPiece)
    {
        Set(Constants.FirstPiecesAt + agent, firstPiece);
        for (int piece = 0; piece < PiecesOf(agent); piece++)
        {
            Set(Constants.PiecesAt + (2 * (firstPiece + piece)), agent);
            Set(Constants.PiecesAt + (2 * (firstPiece + piece)) + 1, at + (piece * NetworkConstants.Piece));
        }
    }
}
