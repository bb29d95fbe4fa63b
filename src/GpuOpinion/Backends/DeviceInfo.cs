namespace GpuOpinion;

/// <summary>A device that a back end found, or its reason for finding none.</summary>
/// <param name="Backend">The back end that would use it.</param>
/// <param name="Index">Its number for <see cref="EngineOptions.Devices"/>; null where there is none to choose.</param>
/// <param name="Name">What it is.</param>
/// <param name="Memory">Its memory in bytes.</param>
/// <param name="Problem">Why it cannot be used; null if it can.</param>
public sealed record DeviceInfo(Backend Backend, int? Index, string Name, long Memory, string? Problem)
{
    internal static DeviceInfo Missing(Backend backend, string problem) => new(backend, null, "none", 0, problem);
}
