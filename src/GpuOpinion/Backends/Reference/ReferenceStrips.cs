using GpuOpinion.Planning;

namespace GpuOpinion.Backends.Reference;

/// <summary>
/// The plain twin of <see cref="Kernels.StripWindows{L, F, I, TRun, TCensus}"/>: what is exact on the edges of the
/// strips is a straight line between them. Only checks use it, since without it the reference takes other paths.
/// </summary>
internal sealed class ReferenceStrips(Strips strips)
{
    /// <summary>The confidence bound, in whole strips.</summary>
    public double Bound => strips.Reach * strips.Width;

    /// <summary>The middle of the strip in which an opinion lies.</summary>
    public double Middle(double w) => Math.Round(w / strips.Width) * strips.Width;

    /// <summary>A function of the opinion, from its values on the two nearest edges.</summary>
    public double Between(Func<double, double> exact, double w)
    {
        double lower = Middle(w) - (strips.Width / 2);
        double across = (w - lower) / strips.Width;
        return ((1 - across) * exact(lower)) + (across * exact(lower + strips.Width));
    }
}
