using GpuOpinion.Pictures;

namespace GpuOpinion.Cli;

/// <summary>When pictures are drawn.</summary>
internal enum Drawing
{
    Now,
    Later,
}

/// <summary>Loading the drawing code takes as long as reading a job, so a spare thread does it meanwhile.</summary>
internal static class HeadStart
{
    private static readonly string[] DrawingVerbs =
        ["run", "forecast", "hindcast", "trace", "compare", "calibrate", "sweep", "merge", "draw"];

    /// <summary>It judges the words before they are parsed. A wrong guess costs only time.</summary>
    public static void For(string[] args)
    {
        bool declines = Array.Exists(args, word => word is "later" or "--pictures=later" or "--help" or "-h");
        if (args.Length > 0 && DrawingVerbs.Contains(args[0]) && !declines)
        {
            AddressSpace.Prepare();
            Renderer.WarmUp();
        }
    }
}
