using System.Text.Json.Nodes;

namespace GpuOpinion.Tests;

/// <summary>The tool on CUDA drivers that are absent, crash, fail or compute wrongly: tests/drivers.</summary>
[Trait("Length", "Long")]
public class BrokenDriverTests : Scratch
{
    /// <summary>Its kernel is the quickest to compile.</summary>
    private const string Job = "run --model fluctuating --out a";

    [SkippableTheory]
    [InlineData("STUB_FAULT=crash", "crashed", 2)]
    [InlineData("STUB_FAULT=init", "error 803, the display driver does not match", 2)]
    [InlineData("STUB_FAULT=context", "the driver failed", 2)]
    [InlineData("STUB_FAULT=compile", "out of registers", 1)]
    [InlineData("STUB_FAULT=launch", "launch failed", 1)]
    [InlineData("STUB_FAULT=none", "self-check", 1)]
    [InlineData("STUB_MEGABYTES=50", "Stub GPU (SM_80, CUDA 12.4) has 50 MB", 2)]
    public void ANamedBackendFailsWithTheCause(string fault, string cause, int code)
    {
        Tool.Run(Root, $"{CudaStub()} {fault} {Job} --runs 5 --backend gpu").Expect(code, "error: ", cause);
        Assert.False(Directory.Exists(At("a")));
    }

    /// <summary>Only a long job looks for a GPU.</summary>
    [SkippableTheory]
    [InlineData("STUB_FAULT=crash", "crashed")]
    [InlineData("STUB_FAULT=init", "error 803")]
    [InlineData("STUB_FAULT=context", "the driver failed")]
    [InlineData("STUB_FAULT=compile", "out of registers")]
    [InlineData("STUB_FAULT=launch", "launch failed")]
    [InlineData("STUB_FAULT=none", "self-check")]
    [InlineData("STUB_MEGABYTES=50", "has 50 MB")]
    public void AutoFallsBackWithAWarning(string fault, string cause)
    {
        using var tool = new Tool(Root, $"{CudaStub()} {fault} {Job} --runs 1e9");
        tool.WaitUntil(() => File.Exists(At("a/runs.csv")));
        tool.Signal("TERM");
        tool.Finish().Expect(130, "warning: ", cause);
        Assert.Equal("cpu", (string)JsonNode.Parse(Read("a/unfinished.json"))["backend"]);
    }

    [SkippableFact]
    public void VerifyFailsAGpuThatComputesNothing()
    {
        int checks = (2 * Studies.Verification.Cases.Count) + 1;
        Assert.Contains(
            Invariant($"{checks} of {checks} checks FAILED"),
            Tool.Run(Root, $"{CudaStub()} verify").Expect(1).Out,
            StringComparison.Ordinal);
    }

    [SkippableTheory]
    [InlineData("crash devices", "unusable: the driver failed: it crashed")]
    [InlineData("init devices", "unusable: the driver did not start: error 803")]
    [InlineData("compile devices", "ptxas fatal: out of registers")]
    [InlineData("init verify", "Passed over cuda: the driver did not start: error 803")]
    public void TheReportsGiveTheDriversOwnReason(string command, string reason) => Assert.Contains(
        reason, Tool.Run(Root, $"{CudaStub()} STUB_FAULT={command}").Expect(0).Out, StringComparison.Ordinal);

    [SkippableFact]
    public void TheDriverWinsOverAToolkitsStub()
    {
        string environment = CudaStub();
        Directory.CreateDirectory(At("stubs"));
        Compile("stubs/libcuda.so", "-DTOOLKIT", "-Wl,-soname,libcuda.so.1");
        JsonNode found = Tool.Run(Root, $"{environment} LD_LIBRARY_PATH={At("stubs")}:{Root} devices --json").Json;
        IEnumerable<JsonNode> cuda = found["devices"].AsArray().Where(device => (string)device["backend"] == "cuda");
        Assert.Equal([true, true], cuda.Select(device => (bool)device["usable"]));
    }

    [SkippableTheory]
    [InlineData("", "--backend cuda --device 1", 2, "1")]
    [InlineData("", "--backend cuda", 2, "0")]
    [InlineData("", "", 0, "")]
    [InlineData("SLURM_JOB_ID=5 CUDA_VISIBLE_DEVICES=", "--backend cuda", 2, "")]
    [InlineData("SLURM_JOB_ID=5 CUDA_VISIBLE_DEVICES=1", "--backend cuda", 2, "0")]
    public void AJobOpensOnlyTheDevicesThatItWillUse(string slurm, string options, int code, string opened)
    {
        // Too little memory ends the job before it compiles anything.
        string environment = $"{CudaStub()} STUB_MEGABYTES=50 STUB_CONTEXTS={Write("contexts", "")} {slurm}";
        Tool.Run(Root, $"{environment} {Job} --runs 5 {options}").Expect(code);
        Assert.Equal(opened, string.Concat(File.ReadAllLines(At("contexts")).Distinct()));
    }

    /// <summary>A job that compiles a kernel writes its entry afresh.</summary>
    [SkippableFact]
    public void ASecondJobLoadsTheFirstOnesKernelAndADamagedOneIsReplaced()
    {
        string environment = $"{CudaStub()} GPUOPINION_CACHE={Root}";
        string[] Entries(string more = "")
        {
            Tool.Run(Root, $"{environment} {more} {Job} --runs 5 --backend cuda").Expect(1, "self-check");
            return Directory.GetFiles(At("kernels"));
        }

        string entry = Entries().Single();
        DateTime marked = DateTime.UtcNow.AddDays(-1);
        File.SetLastWriteTimeUtc(entry, marked);
        Assert.Equal(marked, File.GetLastWriteTimeUtc(Entries().Single()));

        File.AppendAllText(entry, "damage");
        Assert.DoesNotContain("damage", File.ReadAllText(Entries().Single()), StringComparison.Ordinal);
        Assert.Equal(2, Entries("STUB_ARCH=70").Length);
    }

    private string CudaStub()
    {
        Compile("libcuda.so.1");
        Directory.CreateDirectory(At("no-vendors"));
        return $"LD_LIBRARY_PATH={Root} OCL_ICD_VENDORS={At("no-vendors")}";
    }

    private void Compile(string library, params string[] options) => Require(
        OperatingSystem.IsLinux()
            && Tool.Succeeds("gcc", ["-shared", "-fPIC", DataFile("cuda-stub.c"), "-o", At(library), .. options]),
        "Linux and gcc");
}
