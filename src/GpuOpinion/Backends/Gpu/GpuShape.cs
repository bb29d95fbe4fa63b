using GpuOpinion.Kernels;

namespace GpuOpinion.Backends.Gpu;

/// <summary>Each <see cref="ISharedSize"/>, as the host names it.</summary>
internal enum SharedSize
{
    State,
    Exact,
    Small,
    Large,
}

/// <summary>The sizes of a layout's batches and launches on a device. No choice here can change a result.</summary>
internal sealed record GpuShape
{
    /// <summary>The most agents in one buffer and launch of a wide run: 192 MiB, and any whole tiles.</summary>
    private const int LargestSegment = 3 << 24;

    /// <summary>Whether one run is spread over the whole device, if its layout can do that.</summary>
    public bool Wide { get; init; }

    /// <summary>The most runs in a batch.</summary>
    public int Capacity { get; init; } = 1;

    /// <summary>Those of a thread group.</summary>
    public int Threads { get; init; }

    /// <summary>The thread groups that share a wide run.</summary>
    public int ThreadGroups { get; init; } = 1;

    public int SegmentAgents { get; init; } = LargestSegment;

    public SharedSize SharedSize { get; init; }

    public int StepsPerLaunch { get; init; } = 1;

    /// <summary>Where even one step is too long for a launch, the sub-steps that are not.</summary>
    public int? SubStepsPerLaunch { get; init; }
}
