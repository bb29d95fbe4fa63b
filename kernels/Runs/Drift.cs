namespace GpuOpinion.Kernels;

/// <summary>A pull on an opinion w over one step, before the propensity: Offset + Slope·w.</summary>
internal readonly record struct Drift<F>(F Offset, F Slope)
    where F : struct;
