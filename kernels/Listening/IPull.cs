namespace GpuOpinion.Kernels;

/// <summary>Whether a run's state has a further pull at each face, chosen when code is compiled.</summary>
internal interface IPull
{
    static abstract bool IsStored { get; }
}

/// <summary>The <see cref="Drift{F}"/> is all.</summary>
internal readonly struct LinearPull : IPull
{
    public static bool IsStored => false;
}

/// <summary><see cref="CellWindows{L, F, I, TRuns}"/> may have left one.</summary>
internal readonly struct StoredPull : IPull
{
    public static bool IsStored => true;
}
