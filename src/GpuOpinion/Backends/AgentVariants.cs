using GpuOpinion.Kernels;

namespace GpuOpinion.Backends;

/// <summary>Chooses the specialised code for a scenario's agents, on the CPU and in the kernels alike.</summary>
internal static class AgentVariants
{
    /// <summary>Its <see cref="IAgentModel"/> and its <see cref="IPropensity"/>, as type arguments.</summary>
    public static Type[] Of(Scenario scenario) =>
    [
        scenario.Model == Model.Hybrid ? typeof(HybridAgents) : typeof(ParticleAgents),
        scenario.Delta switch { 1 => typeof(LinearPropensity), 2 => typeof(QuadraticPropensity), _ => typeof(PowerPropensity) },
    ];
}
