namespace GpuOpinion.Kernels;

/// <summary>Whether a run's state may have a further pull at each face. Asking at every face would cost 6%.</summary>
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
