namespace GpuOpinion.Kernels;

/// <summary>What crossing a face may involve, chosen when code is compiled. Allowing for all would cost 6%.</summary>
internal interface IFaces
{
    /// <summary>Whether there is surely no confidence bound, and no share flows from below 0.</summary>
    static abstract bool ArePlain { get; }
}

internal readonly struct PlainFaces : IFaces
{
    public static bool ArePlain => true;
}

internal readonly struct AnyFaces : IFaces
{
    public static bool ArePlain => false;
}
