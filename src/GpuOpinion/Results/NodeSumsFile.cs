using System.IO.Hashing;
using System.Text;
using GpuOpinion.Planning;
using GpuOpinion.Statistics;

namespace GpuOpinion.Results;

/// <summary>
/// A folder's sums for each agent, under a checksum that covers the seed too. It is written after the rows that it
/// counts, so a resumed job goes on from here, and computes any later rows again.
/// </summary>
internal static class NodeSumsFile
{
    public const string Name = "node-sums.bin";

    public static void Write(Workspace workspace, Plan plan, NodeSums sums) => workspace.Write(Name, stream =>
    {
        stream.WriteRaw<long>([0]);
        sums.Write(stream);
        long checksum = Checksum(plan, stream);
        stream.Position = 0;
        stream.WriteRaw<long>([checksum]);
    });

    /// <summary>Null without a network. They count no run if the file is missing or damaged.</summary>
    public static NodeSums? Read(string folder, Plan plan)
    {
        if (NodeSums.For(plan) is not { } sums)
        {
            return null;
        }

        string path = Path.Combine(folder, Name);
        using Stream stream = File.Exists(path) ? File.OpenRead(path) : Stream.Null;
        Span<long> checksum = [0];
        if (stream.Length > sizeof(long))
        {
            stream.ReadRaw(checksum);
        }

        if (stream.Length > sizeof(long) && checksum[0] == Checksum(plan, stream))
        {
            stream.Position = sizeof(long);
            sums.Read(stream);
        }

        return sums;
    }

    private static long Checksum(Plan plan, Stream stream)
    {
        var hash = new XxHash3();
        hash.Append(Encoding.UTF8.GetBytes(Invariant($"{plan.SimulatedAgents} {plan.Scenario.Seed}")));
        stream.Position = sizeof(long);
        hash.Append(stream);
        return (long)hash.GetCurrentHashAsUInt64();
    }
}
