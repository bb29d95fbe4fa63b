namespace GpuOpinion.Tests;

/// <summary>The tool on drivers that are absent, crash, fail or compute wrongly: tests/drivers.</summary>
public class BrokenDriverTests : Scratch
{
    private const string Job = "run --agents 103 --runs 5 --out a";

    [SkippableTheory]
    [InlineData("STUB_FAULT=crash", "crashed", 2)]
    [InlineData("STUB_FAULT=init", "did not start", 2)]
    [InlineData("STUB_FAULT=context", "the driver failed", 2)]
    [InlineData("STUB_FAULT=launch", "launch failed", 1)]
    [InlineData("STUB_FAULT=none", "self-check", 1)]
    [InlineData("STUB_MEGABYTES=50", "Stub GPU (SM_80, CUDA 12.4) has 50 MB", 2)]
    public void AutoFallsBackWithAWarningAndANamedBackendFails(string fault, string cause, int code)
    {
        string environment = $"{CudaStub()} {fault}";
        Tool.Run(Root, $"{environment} {Job} --backend cuda").Expect(code, "error: ", cause);
        Assert.False(Directory.Exists(At("a")));
        Assert.Equal(
            "cpu", (string)Tool.Run(Root, $"{environment} {Job} --json").Expect(0, "warning: ", cause).Json["backend"]);
        Assert.Equal(Simulate(new Scenario { Agents = 103, Runs = 5 }).Votes, ResultFolder.Read(At("a")).Votes);
    }

    [SkippableFact]
    public void VerifyFailsAGpuThatComputesNothingAndDevicesSurvivesACrash()
    {
        Assert.Contains(
            Invariant($"{VerifiedChecks} of {VerifiedChecks} checks FAILED"),
            Tool.Run(Root, $"{CudaStub()} verify --backend cuda").Expect(1).Out,
            StringComparison.Ordinal);
        Assert.Contains(
            "unusable: the driver failed: it crashed", Tool.Run(Root, $"{CudaStub()} STUB_FAULT=crash devices")
                .Expect(0).Out, StringComparison.Ordinal);
    }

    /// <summary>With one thread a group, which needs no barrier: see scripts/check-kernels.sh.</summary>
    [SkippableTheory]
    [InlineData("nextafter(sqrt(x),0.0f)", 0)]
    [InlineData("(sqrt(x)*1.01f)", 1)]
    public void TheSelfCheckAllowsAnOpenClDeviceItsLastBitAndNoMore(string root, int code)
    {
        Require(
            File.Exists("/etc/OpenCL/vendors/pocl.icd") && Tool.Succeeds(
                "gcc",
                "-shared",
                "-fPIC",
                DataFile("opencl-shim.c"),
                "-o",
                At("libOpenCL.so"),
                "-Wl,--no-as-needed",
                "-l:libOpenCL.so.1"),
            "gcc, the OpenCL headers and PoCL");
        Write("vendors/pocl.icd", File.ReadAllText("/etc/OpenCL/vendors/pocl.icd"));
        string prelude = $"export SHIM_PRELUDE='#define barrier(fence)\nfloat spoilt(float x) {{ return {root}; "
            + $"}}\n#undef sqrt\n#define sqrt spoilt'";
        Tool.Run(
            Root,
            $"LD_LIBRARY_PATH={Root} OCL_ICD_VENDORS={At("vendors")} POCL_CACHE_DIR={At("cache")} "
                + $"POCL_MAX_WORK_GROUP_SIZE=1 {Job} --backend opencl",
            prelude)
            .Expect(code, code == 0 ? "" : "self-check");
    }

    private string CudaStub()
    {
        Require(
            OperatingSystem.IsLinux()
                && Tool.Succeeds("gcc", "-shared", "-fPIC", DataFile("cuda-stub.c"), "-o", At("libcuda.so")),
            "Linux and gcc");
        Directory.CreateDirectory(At("no-vendors"));
        return $"LD_LIBRARY_PATH={Root} OCL_ICD_VENDORS={At("no-vendors")}";
    }
}
