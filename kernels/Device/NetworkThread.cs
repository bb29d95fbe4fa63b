using ILGPU;

namespace GpuOpinion.Kernels;

/// <summary>
/// A thread with one task of one run on a network. Neighbouring threads have the same task in neighbouring runs, and
/// every buffer has the runs side by side, so a warp reads a tie once and its opinions coalesce.
/// </summary>
/// <remarks>
/// The buffer of opinions has two rows for each agent, which take turns as the present one; then the anchors, if there
/// are any; and then two sums for each piece of a hub.
/// </remarks>
internal readonly struct NetworkThread : IRun<float, int>, ITies<float>, IPicker<float, int>, INetworkAgents<int>
{
    private readonly Buffers buffers;
    private readonly int inBatch, runs, size, presentAt, piecesAt, talliesAt, startShift;

    public NetworkThread(in Buffers buffers, in KernelPlan plan, in Launch launch)
    {
        int thread = Grid.IdxX * Group.DimX + Group.IdxX;
        this.buffers = buffers;
        runs = launch.Runs;
        Task = thread / runs;
        inBatch = thread - Task * runs;
        Number = launch.FirstRun + inBatch;
        size = plan.Network.Count * runs;
        presentAt = launch.OpinionsAt + inBatch;
        piecesAt = (2 + plan.Network.IsAnchored) * size + inBatch;
        talliesAt = inBatch * plan.Tallies;
        startShift = inBatch * plan.StartStride;
    }

    public int Task { get; }

    public int Number { get; }

    public float Constant(int index) => Exact.ReadOnly(ref buffers.Table[index]);

    public float Field(int index, int field) => Exact.ReadOnly(ref buffers.Table.SubView(index)[field]);

    public int Whole(int index) => Scalar.AsBits(Constant(index));

    public float Start(in KernelPlan plan, int index) => Constant(plan.StartAt + startShift + index);

    public float PickConstants(int row, int length, int indices) => Constant(row + startShift + indices);

    public float Read(int index) => buffers.State[index * runs + inBatch];

    public void Publish(int index, float value) => buffers.State[index * runs + inBatch] = value;

    public void Record(int tally, int value) => buffers.Tallies[talliesAt + tally] = value;

    public int Word(int index) => Scalar.AsBits(Real(index));

    public float Real(int index) => Exact.ReadOnly(ref buffers.Network[index]);

    public float Opinion(int agent) => buffers.Opinions[presentAt + agent * runs];

    public float Heard(int tie, int after) =>
        Opinion(Scalar.AsBits(Exact.ReadOnly(ref buffers.Network.SubView(tie)[after])) >> NetworkConstants.TieShift);

    public void Foresee(int tie)
    {
        // Other warps run while this one waits.
    }

    public void SetOpinion(int agent, float w) => buffers.Opinions[presentAt + agent * runs] = w;

    public void SetNext(int agent, float w) => buffers.Opinions[size - presentAt + 2 * inBatch + agent * runs] = w;

    public float Anchor(int agent) => buffers.Opinions[2 * size + agent * runs + inBatch];

    public void SetAnchor(int agent, float w) => buffers.Opinions[2 * size + agent * runs + inBatch] = w;

    public float PieceSum(int index) => buffers.Opinions[piecesAt + index * runs];

    public void SetPieceSum(int index, float sum) => buffers.Opinions[piecesAt + index * runs] = sum;

    public NetworkCensus<int> Census() => new(Total(0), Total(1), Total(2), Total(3), Total(4));

    public void Move(int step)
    {
        // The drifts are where the next launch looks for them.
    }

    public void AddToCensus(in NetworkCensus<int> part)
    {
        Atomic.Add(ref buffers.Totals[inBatch], part.Vote);
        Atomic.Add(ref buffers.Totals[runs + inBatch], part.Poll);
        Atomic.Add(ref buffers.Totals[2 * runs + inBatch], part.Decided);
        Atomic.Add(ref buffers.Totals[3 * runs + inBatch], part.LowSum);
        Atomic.Add(ref buffers.Totals[4 * runs + inBatch], part.HighSum);
    }

    public void ClearCensus()
    {
        for (int word = 0; word < NetworkCensus<int>.Words; word++)
        {
            buffers.Totals[word * runs + inBatch] = 0;
        }
    }

    private int Total(int word) => buffers.Totals[word * runs + inBatch];
}
