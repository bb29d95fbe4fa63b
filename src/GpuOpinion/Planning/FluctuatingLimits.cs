namespace GpuOpinion.Planning;

internal static class FluctuatingLimits
{
    public static IEnumerable<string> Check(Plan plan) => plan.Scenario.Mu > 0 ? [] : throw new InputException("mu: the fluctuating model needs mu above 0. Use the particle model.");
}
