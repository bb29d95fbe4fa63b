namespace GpuOpinion;

/// <summary>Where and how an engine works. None of it changes what run k is.</summary>
public sealed record EngineOptions
{
    /// <summary>What computes the runs. A named back end that is missing is an error.</summary>
    public Backend Backend { get; init; } = Backend.Auto;

    /// <summary>
    /// The threads for the cpu and reference back ends, up to 1024. By default, the processors that the system, a
    /// container or Slurm grants.
    /// </summary>
    public int? Threads { get; init; }

    /// <summary>
    /// The GPUs that share the runs, by <see cref="DeviceInfo.Index"/>. By default, the first usable one. Naming
    /// them makes <see cref="Backend.Auto"/> use them for a job of any size.
    /// </summary>
    public IReadOnlyList<int> Devices { get; init; } = [];

    /// <summary>How often the state of a long run is saved in its result folder.</summary>
    public TimeSpan CheckpointInterval { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>Whether each ensemble's time step and grid are checked. It changes intervals, and no run.</summary>
    public Checks Checks { get; init; }

    /// <summary>Receives each distinct warning once, as it arises.</summary>
    public Action<string>? Warn { get; init; }

    /// <summary>Asks a driver for its devices from another process first, so that its crash is not ours.</summary>
    internal Func<Backend, IReadOnlyList<int>, IReadOnlyList<DeviceInfo>>? Probe { get; init; }

    /// <summary>Hears what an automatic choice fell on, and why, whenever that changes.</summary>
    internal Action<string>? Chosen { get; init; }
}
