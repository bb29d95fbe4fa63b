namespace GpuOpinion.Kernels;

/// <summary>
/// Names every random number. Only this file lays out Philox's four words:
/// <code>
/// purpose       word 0        word 1        word 2   word 3
/// AgentStart    run           slot          0        0
/// AgentStep     run           block         step     1
/// CellStart     cell*         run           0        2
/// CellStep      block*        run           step     3 + 256 · sub-step
/// CellPoll      cell*         run           poll     4
/// Bootstrap     replicate     draw / 4      ±1       5   (statistics only, with seed 0)
/// StartShare    bin           run           group    6
/// PollSample    poll          run           0        7
/// PollError     0             run           0        8
/// News          story         run           0        9
/// LocalNews     story         run           group    10
/// Swing         0             run           0        11
/// NetworkStart  agent         run           0        12
/// NetworkStep   block         run           step     13
/// </code>
/// A star adds 2¹⁶ · group. Word 1 is the one that differs between lanes, which spares four of Philox's twenty
/// multiplications. So it is no part of this type, and is given where the blocks are drawn.
/// </summary>
internal readonly record struct Counter(int Word0, int Word2, int Word3)
{
    private const int GroupShift = 16;
    private const int SubStepShift = 8;

    [MethodImpl(AggressiveInlining)]
    public static Counter AgentStart(int run) => new(run, 0, (int)Purpose.AgentStart);

    [MethodImpl(AggressiveInlining)]
    public static Counter AgentStep(int run, int step) => new(run, step, (int)Purpose.AgentStep);

    [MethodImpl(AggressiveInlining)]
    public static Counter CellStart(int group, int cell) => new(InGroup(group, cell), 0, (int)Purpose.CellStart);

    [MethodImpl(AggressiveInlining)]
    public static Counter CellStep(in Crossing crossing, int block) =>
        new(InGroup(crossing.Group, block), crossing.Step, (int)Purpose.CellStep + (crossing.SubStep << SubStepShift));

    [MethodImpl(AggressiveInlining)]
    public static Counter CellPoll(int group, int cell, int poll) =>
        new(InGroup(group, cell), poll, (int)Purpose.CellPoll);

    [MethodImpl(AggressiveInlining)]
    public static Counter Bootstrap(int replicate, int side) => new(replicate, side, (int)Purpose.Bootstrap);

    [MethodImpl(AggressiveInlining)]
    public static Counter StartShare(int group, int bin) => new(bin, group, (int)Purpose.StartShare);

    [MethodImpl(AggressiveInlining)]
    public static Counter PollSample(int poll) => new(poll, 0, (int)Purpose.PollSample);

    [MethodImpl(AggressiveInlining)]
    public static Counter PollError() => new(0, 0, (int)Purpose.PollError);

    [MethodImpl(AggressiveInlining)]
    public static Counter News(int story) => new(story, 0, (int)Purpose.News);

    [MethodImpl(AggressiveInlining)]
    public static Counter LocalNews(int group, int story) => new(story, group, (int)Purpose.LocalNews);

    [MethodImpl(AggressiveInlining)]
    public static Counter NetworkStart(int agent) => new(agent, 0, (int)Purpose.NetworkStart);

    /// <summary>A block serves consecutive agents, as many as it has rows.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Counter NetworkStep(int block, int step) => new(block, step, (int)Purpose.NetworkStep);

    public static Counter Swing() => new(0, 0, (int)Purpose.Swing);

    [MethodImpl(AggressiveInlining)]
    private static int InGroup(int group, int index) => index + (group << GroupShift);
}

/// <summary>One sub-step across the faces of one group's cells.</summary>
internal readonly record struct Crossing(int Group, int Step, int SubStep);
