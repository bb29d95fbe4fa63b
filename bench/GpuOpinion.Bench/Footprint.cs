namespace GpuOpinion.Bench;

/// <summary>The whole process's peak memory, with many agents and with many runs.</summary>
internal static class Footprint
{
    private static readonly string[] Jobs =
    [
        "--runs 2",
        "--agents 1e8 --runs 2 --time 0.01 --time-nodes 11 --polls 0.005",
        "--agents 1e9 --runs 1 --time 0.01 --time-nodes 11 --polls 0.005",
        "--agents 10 --runs 1e7 --time 0.01 --time-nodes 3 --polls 0.005",
        "--model fluctuating --runs 1e7 --time 0.01 --time-nodes 3 --polls 0.005",
    ];

    public static void Print(string tool)
    {
        Console.WriteLine("\n| With `--backend cpu` | Peak memory | Seconds |\n|---|---|---|");
        string folder = Path.GetDirectoryName(tool)!;
        string Grouped(int groups)
        {
            string path = Path.Combine(folder, $"groups-{groups}.csv");
            File.WriteAllLines(path, Enumerable.Range(0, groups).Select(g => $"{g},1").Prepend("name,share"));
            return $"--model fluctuating --agents 1e8 --runs 1000 --groups-file {path}";
        }

        string Designed(int points) =>
            $"sweep --design {Settings.WriteDesign(folder, points)} --agents 10 --runs 2 --time 0.01 --time-nodes 11 "
            + "--polls 0.005";
        IEnumerable<string> runs = Jobs.Append(Grouped(100)).Append(Grouped(1000)).Select(job => "run " + job);
        foreach (string job in runs.Append(Designed(100_000)).Append(Designed(1_000_000)))
        {
            var child = Child.Run([tool, .. job.Split(' '), "--backend", "cpu"], watchMemory: true);
            string shown = job.Replace(folder + "/", "");
            Console.WriteLine($"| `{shown}` | {child.PeakBytes / 1e6:F0} MB | {child.Seconds:F1} |");
        }
    }
}
