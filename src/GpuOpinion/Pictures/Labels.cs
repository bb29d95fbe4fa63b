namespace GpuOpinion.Pictures;

/// <summary>The axis labels that several figures share.</summary>
internal static class Labels
{
    public const string Vote = "vote V (share for yes − share for no)";
    public const string Gap = "gap (share for yes − share for no)";
    public const string Time = "time t";
    public const string Density = "probability density";
    public const string Opinion = "opinion w";
    public const string Distance = "W₁ to the reference";
}
