using System.Diagnostics;

namespace GpuOpinion.Bench;

/// <summary>
/// A program that has run to its end in a scratch folder: what it printed, how long it took, and its peak memory.
/// </summary>
internal sealed record Child(string Out, string Error, double Seconds, long PeakBytes)
{
    public static Child Run(
        string[] command,
        bool watchMemory = false,
        Dictionary<string, string>? environment = null,
        string? failsWith = null)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        var start =
            new ProcessStartInfo(command[0], command[1..])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                WorkingDirectory = folder.FullName,
            };
        foreach ((string name, string value) in environment ?? [])
        {
            start.Environment[name] = value;
        }

        var clock = Stopwatch.StartNew();
        using Process process = Process.Start(start)!;
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        Task<string> error = process.StandardError.ReadToEndAsync();
        long peak = 0;
        while (!process.WaitForExit(watchMemory ? 10 : Timeout.Infinite))
        {
            try
            {
                process.Refresh();
                peak = Math.Max(peak, process.PeakWorkingSet64);
            }
            catch (InvalidOperationException)
            {
                // It ended between the two calls.
            }
        }

        double seconds = clock.Elapsed.TotalSeconds;
        folder.Delete(recursive: true);
        return (failsWith is null ? process.ExitCode == 0 : error.Result.Contains(failsWith, StringComparison.Ordinal))
            ? new Child(output.Result, error.Result, seconds, peak)
            : throw new InvalidOperationException($"{command[0]} failed: {error.Result}");
    }
}
