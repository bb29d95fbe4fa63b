namespace GpuOpinion.Kernels;

/// <summary>The constants of a node of the density, or of consecutive ones in lanes.</summary>
internal struct Node<F>
    where F : struct
{
    /// <summary>Of the node (upwind) or of the face after it (central).</summary>
    public F Position;

    /// <summary>Likewise.</summary>
    public F Speed;

    public F Diffusion;

    public F DiffusionSlope;

    /// <summary>The next node's diffusion.</summary>
    public F Ahead;

    /// <summary>The last node's diffusion.</summary>
    public F Behind;

    public F Thinness;

    public F Moment;

    [MethodImpl(AggressiveInlining)]
    public static Node<F> At<I, TRun>(in TRun run, in NodeConstants nodes, int j)
        where I : struct
        where TRun : struct, ISharedRun<F, I> => new()
        {
            Position = run.Constants(nodes.PositionAt + j),
            Speed = run.Constants(nodes.SpeedAt + j),
            Diffusion = run.Constants(nodes.DiffusionAt + j),
            DiffusionSlope = run.Constants(nodes.DiffusionSlopeAt + j),
            Ahead = run.Constants(nodes.DiffusionAt + j + 1),
            Behind = run.Constants(nodes.DiffusionAt + j - 1),
            Thinness = run.Constants(nodes.ThinnessAt + j),
            Moment = run.Constants(nodes.MomentAt + j),
        };
}

/// <summary>A value at a node, and at the nodes before and after it.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Around<F>(F before, F here, F after)
    where F : struct
{
    public readonly F Before = before;
    public readonly F Here = here;
    public readonly F After = after;
}
