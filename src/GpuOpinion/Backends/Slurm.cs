using System.Globalization;

namespace GpuOpinion.Backends;

/// <summary>What Slurm has granted this job, from its environment. A site need not enforce any of it.</summary>
internal static class Slurm
{
    /// <summary>Slurm sets these for the GPUs that it grants, and removes them when it grants none.</summary>
    private static readonly string[] CudaGrants = ["CUDA_VISIBLE_DEVICES"];

    private static readonly string[] OpenClGrants =
        [.. CudaGrants, "ROCR_VISIBLE_DEVICES", "GPU_DEVICE_ORDINAL", "ZE_AFFINITY_MASK"];

    public static long? Processors => Number("SLURM_CPUS_PER_TASK") ?? Number("SLURM_CPUS_ON_NODE");

    /// <summary>
    /// In bytes. A job sets one of the two variables, and may inherit the other from the job that submitted it. Nothing
    /// says which is which, and a run that fits must not be refused.
    /// </summary>
    public static long? Memory
    {
        get
        {
            long?[] grants = [Number("SLURM_MEM_PER_NODE"), Number("SLURM_MEM_PER_CPU") * (Processors ?? 1)];
            return grants.Max() << 20;
        }
    }

    /// <summary>Whether this is a job without a GPU, to which the node's GPUs may still be visible.</summary>
    public static bool Withholds(Backend kind) => Number("SLURM_JOB_ID") is not null
        && Number("SLURM_GPUS_ON_NODE") is null
        && (kind == Backend.Cuda ? CudaGrants : OpenClGrants)
            .All(name => Environment.GetEnvironmentVariable(name) is null or "" or "NoDevFiles");

    private static long? Number(string variable)
    {
        string? text = Environment.GetEnvironmentVariable(variable);
        return long.TryParse(text, CultureInfo.InvariantCulture, out long value) && value > 0 ? value : null;
    }
}
