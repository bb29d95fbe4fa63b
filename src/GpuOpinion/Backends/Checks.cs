namespace GpuOpinion;

/// <summary>Which errors the interval of a chance allows for, beside that of sampling.</summary>
public enum Checks
{
    /// <summary>Those of the time step and of the grid, which a few more runs on the CPU measure.</summary>
    All,

    /// <summary>None. In a close race the interval can then miss the true chance by far.</summary>
    None,
}
