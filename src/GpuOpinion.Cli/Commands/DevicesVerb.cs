using System.Text.Json.Nodes;
using GpuOpinion.Backends;
using GpuOpinion.Input;
using GpuOpinion.Results;

namespace GpuOpinion.Cli.Commands;

internal sealed class DevicesVerb()
    : Verb("devices", "List the hardware that each back end finds, and why any of it is unusable.")
{
    public override int Execute(Job job)
    {
        EngineOptions options = job.EngineOptions() with { Probe = (kind, _) => DriverProbe.AskAll(kind) };
        IReadOnlyList<DeviceInfo> devices = BackendChoice.AllDevices(options);
        var json = new JsonObject
        {
            ["devices"] = Json.Of(devices.Select(device => new JsonObject
            {
                ["backend"] = Text.Name(device.Backend),
                ["index"] = device.Index,
                ["name"] = device.Name,
                ["memory"] = device.Memory,
                ["usable"] = device.Problem is null,
                ["problem"] = device.Problem,
            })),
        };
        return job.Print(null, Json.Stamped(json), Reports.Table(
            ["backend", "device", "name", "memory", "status"],
            devices.Select(device => new[]
            {
                Text.Name(device.Backend),
                Invariant($"{device.Index}"),
                device.Name,
                device.Memory > 0 ? Text.Bytes(device.Memory) : "",
                device.Problem is null ? "usable" : "unusable: " + device.Problem,
            })));
    }
}
