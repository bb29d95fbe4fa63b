using System.Diagnostics;
using System.Text.Json.Nodes;
using GpuOpinion.Backends.Gpu;
using GpuOpinion.Input;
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

    /// <summary>In place of the devices' numbers: open them all, and have each compile a kernel.</summary>
    private const string Every = "all";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    /// <summary>
    /// In the child: lists the devices on one line. It opens those that are named, or else the first that can be, since
    /// the others may be someone else's.
    /// </summary>
    public static int Report(string backend, string[] wanted)
    {
        var list = new JsonArray();
        bool isServed = false;
        foreach (FoundDevice found in Drivers.Find(Enum.Parse<Backend>(backend)))
        {
            bool opens = wanted is [] ? !isServed : wanted is [Every] || wanted.Contains($"{found.Info.Index}");
            string? problem = found.Info.Problem ?? (opens ? TryOpen(found, compiles: wanted is [Every]) : null);
            isServed |= problem is null;
            list.Add(new JsonObject
            {
                ["index"] = found.Info.Index,
                ["name"] = found.Info.Name,
                ["memory"] = found.Info.Memory,
                ["problem"] = problem,
            });
        }

        Console.WriteLine("\n" + list.ToJsonString());
        return Program.Done;
    }

    /// <summary>In the parent, for a job.</summary>
    public static IReadOnlyList<DeviceInfo> Ask(Backend backend, IReadOnlyList<int> wanted) =>
        Ask(backend, wanted.Select(index => Invariant($"{index}")));

    /// <summary>In the parent, for the list of all devices.</summary>
    public static IReadOnlyList<DeviceInfo> AskAll(Backend backend) => Ask(backend, [Every]);

    private static DeviceInfo[] Ask(Backend backend, IEnumerable<string> wanted)
    {
        string host = Environment.ProcessPath!;
        bool isHosted = Path.GetFileNameWithoutExtension(host) == "dotnet";
        string[] assembly = isHosted ? [typeof(DriverProbe).Assembly.Location] : [];
        var start = new ProcessStartInfo(host, [.. assembly, Command, backend.ToString(), .. wanted])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using Process child = Process.Start(start)!;
        Task<string> answer = child.StandardOutput.ReadToEndAsync();
        _ = child.StandardError.ReadToEndAsync();
        DeviceInfo[] Failed(FormattableString how) => [DeviceInfo.Missing(backend, Drivers.Failed + Invariant(how))];
        if (!child.WaitForExit(Patience))
        {
            child.Kill();
            return Failed($"it did not answer within {Patience.TotalSeconds} s");
        }

        // Drivers print to standard output too.
        string[] lines = answer.Result.Split('\n');
        string? list = lines.LastOrDefault(line => line.StartsWith("[{\"index\"", StringComparison.Ordinal));
        if (child.ExitCode != Program.Done || list is null)
        {
            string limit = Backends.Machine.AddressSpace is null ? "" : ", perhaps for want of room under ulimit -v";
            return Failed($"it crashed while starting (exit code {child.ExitCode}){limit}");
        }

        DeviceInfo Read(JsonNode? d) =>
            new(backend, (int?)d!["index"], d.Get<string>("name"), d.Get<long>("memory"), (string?)d["problem"]);
        return [.. JsonNode.Parse(list)!.AsArray().Select(Read)];
    }

    private static string? TryOpen(FoundDevice found, bool compiles)
    {
        try
        {
            if (compiles)
            {
                using var device = new GpuDevice(found);
                ArithmeticCheck.Compile(device);
            }
            else
            {
                Drivers.TryOut(found);
            }

            return null;
        }
        catch (Exception error) when (Drivers.IsFailure(error))
        {
            return Drivers.Failed + Text.Printable(Drivers.Cause(error));
        }
    }
}
