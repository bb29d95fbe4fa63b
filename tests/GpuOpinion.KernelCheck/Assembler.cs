using System.Diagnostics;
using System.Text.RegularExpressions;

namespace GpuOpinion.KernelCheck;

/// <summary>What NVIDIA's assembler made of a kernel.</summary>
/// <param name="Registers">Those of a thread.</param>
/// <param name="SpilledBytes">What it stores to local memory for want of more.</param>
/// <param name="Complaints">Its warnings and errors; empty if it had none.</param>
internal sealed record Assembled(int Registers, int SpilledBytes, string Complaints);

/// <summary>Puts PTX through ptxas, which must be on the path, and holds it to budgets.</summary>
internal static class Assembler
{
    /// <summary>With so many, 24 warps fit a multiprocessor.</summary>
    private const int MostRegisters = 80;

    private const int MostSpilledBytes = 32;

    private static readonly int[] Architectures = [80, 90];

    public static Assembled Assemble(string ptx, int architecture)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        File.WriteAllText(Path.Combine(folder.FullName, "kernel.ptx"), ptx);
        var start = new ProcessStartInfo("ptxas", ["-v", $"-arch=sm_{architecture}", "kernel.ptx"])
        {
            WorkingDirectory = folder.FullName,
            RedirectStandardError = true,
        };
        using Process ptxas = Process.Start(start)!;
        string log = ptxas.StandardError.ReadToEnd();
        ptxas.WaitForExit();
        folder.Delete(recursive: true);

        int Most(string pattern) =>
            Regex.Matches(log, pattern).Select(match => int.Parse(match.Groups[1].Value, null)).DefaultIfEmpty().Max();
        IEnumerable<string> complaints = log.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Where(line => !Regex.IsMatch(line, "^ptxas info|bytes stack frame"))
            .Concat(ptxas.ExitCode == 0 ? [] : [$"exit code {ptxas.ExitCode}"]);
        return new(Most(@"Used (\d+) registers"), Most(@"(\d+) bytes spill stores"), string.Join(" | ", complaints));
    }

    /// <summary>Assembles all kernels for each architecture.</summary>
    public static bool Check(IReadOnlyCollection<string> kernels)
    {
        bool passed = true;
        foreach (int architecture in Architectures)
        {
            Assembled[] all = [.. kernels.AsParallel().Select(ptx => Assemble(ptx, architecture))];
            string[] complaints = [.. all.Select(one => one.Complaints).Where(text => text.Length > 0).Distinct()];
            int registers = all.Max(one => one.Registers);
            int spilled = all.Max(one => one.SpilledBytes);
            string line = $"{all.Length} kernels, sm_{architecture}: up to {registers} registers of {MostRegisters}; "
                + $"{all.Count(one => one.SpilledBytes > 0)} spill, up to {spilled} bytes of {MostSpilledBytes}";
            bool isWithin = registers is > 0 and <= MostRegisters && spilled <= MostSpilledBytes;
            passed &= Variants.Print(isWithin && complaints is [], string.Join("; ", complaints.Prepend(line)));
        }

        // ptxas warns of a bound on registers that it cannot keep.
        string spoilt = Regex.Replace(kernels.First(), @"\.minnctapersm \d+", ".minnctapersm 999");
        string complaint = Assemble(spoilt, Architectures[0]).Complaints;
        return Variants.Print(complaint.Length > 0, $"with .minnctapersm spoilt, it says: {complaint}") && passed;
    }
}
