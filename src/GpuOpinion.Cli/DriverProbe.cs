using System.Diagnostics;
using System.Text.Json.Nodes;
using GpuOpinion.Backends.Gpu;
using GpuOpinion.Results;

namespace GpuOpinion.Cli;

/// <summary>
/// Starts a GPU driver in a child process first. A broken driver can crash or hang whoever calls it, and no handler
/// catches that; this way it takes only the child with it.
/// </summary>
internal static class DriverProbe
{
    /// <summary>The child's command, which is not for users.</summary>
    public const string Command = "--probe-driver";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    /// <summary>In the child: lists the devices on one line, having opened each usable one.</summary>
    public static int Report(string backend)
    {
        Console.WriteLine("\n" + Json.Of(Drivers.Find(Enum.Parse<Backend>(backend)).Select(found => new JsonObject
        {
            ["index"] = found.Info.Index,
            ["name"] = found.Info.Name,
            ["memory"] = found.Info.Memory,
            ["problem"] = found.Info.Problem ?? TryOpen(found),
        })).ToJsonString());
        return Program.Done;
    }

    /// <summary>In the parent.</summary>
    public static IReadOnlyList<DeviceInfo> Ask(Backend backend)
    {
        string host = Environment.ProcessPath!;
        string[] assembly = Path.GetFileNameWithoutExtension(host) == "dotnet"
            ? [typeof(DriverProbe).Assembly.Location]
            : [];
        using Process child = Process.Start(
            new ProcessStartInfo(host, [.. assembly, Command, backend.ToString()])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
        Task<string> answer = child.StandardOutput.ReadToEndAsync();
        _ = child.StandardError.ReadToEndAsync();
        if (!child.WaitForExit(Patience))
        {
            child.Kill();
            return
            [
                DeviceInfo.Missing(
                    backend, Drivers.Failed + Invariant($"it did not answer within {Patience.TotalSeconds} s")),
            ];
        }

        string limit = Backends.Machine.AddressSpace is null ? "" : ", perhaps for want of room under ulimit -v";

        // Drivers print to standard output too.
        return child.ExitCode == Program.Done
            && answer.Result.Split('\n')
            .LastOrDefault(line => line.StartsWith("[{\"index\"", StringComparison.Ordinal)) is { } list
            ?
            [
                .. JsonNode.Parse(list)!.AsArray()
                    .Select(d =>
                        new DeviceInfo(
                            backend,
                            (int?)d!["index"],
                            d.Get<string>("name"),
                            d.Get<long>("memory"),
                            (string?)d["problem"])),
            ]
            :
            [
                DeviceInfo.Missing(
                    backend,
                    Drivers.Failed + Invariant($"it crashed while starting (exit code {child.ExitCode}){limit}")),
            ];
    }

    private static string? TryOpen(FoundDevice found)
    {
        try
        {
            new GpuDevice(found).Dispose();
            return null;
        }
        catch (Exception error) when (Drivers.IsFailure(error))
        {
            return Drivers.Failed + Drivers.Cause(error);
        }
    }
}
