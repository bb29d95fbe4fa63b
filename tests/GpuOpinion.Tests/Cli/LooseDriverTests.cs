namespace GpuOpinion.Tests;

/// <summary>
/// The tool on OpenCL drivers that round in their own way. Groups have one thread, which needs no barrier: see
/// scripts/check-kernels.sh.
/// </summary>
[Trait("Length", "Long")]
public class LooseDriverTests : Scratch
{
    /// <summary>Its kernel is the quickest to compile. That script rounds all the others loosely.</summary>
    private const string Job = "run --model fluctuating --runs 6";

    /// <summary>Flushes subnormal numbers to 0, which a few steps of a job do not show.</summary>
    private const string Flushing = "SHIM_FLAGS=-cl-denorms-are-zero";

    [SkippableFact]
    public void LooseRootsAndQuotientsStillGiveTheBytesOfTheCpu()
    {
        Outcome outcome = OnPocl($"SHIM_LOOSE=1 SHIM_FLAGS=-cl-mad-enable {Job} --backend gpu --out a --json");
        Assert.Equal(("opencl", true), ((string)outcome.Json["backend"], (bool)outcome.Json["matches_cpu"]));
        Tool.Run(Root, $"{Job} --backend cpu --out b").Expect(0);
        Assert.Equal(Read("b/runs.csv"), Read("a/runs.csv"));
    }

    [SkippableFact]
    public void ADeviceThatDiffersMustBeNamedAndIsRecorded()
    {
        OnPocl($"{Flushing} {Job} --backend gpu").Expect(1, "self-check", "--backend opencl");
        Outcome named = OnPocl($"{Flushing} {Job} --backend opencl --shard 0/2 --out a --json");
        Assert.False((bool)named.Expect(0, "rounds differently").Json["matches_cpu"]);
        Tool.Run(Root, $"{Job} --backend cpu --shard 1/2 --out b").Expect(0);
        Assert.False((bool)Tool.Run(Root, "merge a b --out m --json").Expect(0, "are mixed").Json["matches_cpu"]);
        Tool.Run(Root, "run --out m --resume --runs 8 --backend cpu").Expect(0, "are mixed");
    }

    [SkippableFact]
    public void AWrongRootFailsTheSelfCheckAndARefusedKernelGivesTheCompilersWords()
    {
        const string wrong = "float spoilt(float x) { return sqrt(x) * 1.1f; }\n#undef sqrt\n#define sqrt spoilt";
        OnPocl($"{Job} --backend opencl", wrong).Expect(1, "self-check");
        string listed = OnPocl("devices", "#define fma no_such_function").Expect(0).Out;
        Assert.Matches("unusable: .*CL_BUILD_PROGRAM_FAILURE.*no_such_function", listed);
    }

    private Outcome OnPocl(string line, string prelude = "")
    {
        const string vendor = "/etc/OpenCL/vendors/pocl.icd";
        string[] shim =
            [DataFile("opencl-shim.c"), "-o", At("libOpenCL.so"), "-Wl,--no-as-needed", "-l:libOpenCL.so.1"];
        Require(File.Exists(vendor) && Tool.Succeeds("gcc", ["-shared", "-fPIC", .. shim]), "gcc, OpenCL and PoCL");
        Write("vendors/pocl.icd", File.ReadAllText(vendor));
        return Tool.Run(
            Root,
            $"LD_LIBRARY_PATH={Root} OCL_ICD_VENDORS={At("vendors")} POCL_CACHE_DIR={At("cache")} "
                + $"POCL_MAX_WORK_GROUP_SIZE=1 {line}",
            $"export SHIM_PRELUDE='#define barrier(fence)\n{prelude}'");
    }
}
