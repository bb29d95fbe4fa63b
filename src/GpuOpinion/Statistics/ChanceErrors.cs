namespace GpuOpinion;

/// <summary>
/// What the interval of a chance is made of. Each part is how far it alone could move the chance, at 95%, and is 0
/// where there is no such error or it was not checked.
/// </summary>
/// <param name="Sampling">Half the width of Wilson's interval.</param>
/// <param name="Step">The error of the time step, with the uncertainty of its estimate.</param>
/// <param name="Grid">The same of the density's cells or nodes.</param>
/// <param name="Extrapolated">Where ever finer steps and grids would move the chance, as far as is known.</param>
public readonly record struct ChanceErrors(double Sampling, double Step, double Grid, double Extrapolated);
