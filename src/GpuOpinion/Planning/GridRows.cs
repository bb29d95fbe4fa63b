using GpuOpinion.Kernels;

namespace GpuOpinion.Planning;

/// <summary>The formulas behind the table's rows for a density, as functions of the node or cell.</summary>
internal static class GridRows
{
    public static Func<int, double> Of(Plan plan, NodeRow row) => row switch
    {
        NodeRow.Start => j => plan.StartShare(j) / plan.Width(j),
        NodeRow.Position => j => plan.Position(j),
        NodeRow.Speed => j => plan.Propensity(plan.Position(j)) / plan.Spacing,
        NodeRow.Diffusion => j => Diffusion(plan, j),
        NodeRow.DiffusionSlope => j => DiffusionSlope(plan, plan.Position(j)),
        NodeRow.FacePosition => j => plan.Position(j + 0.5),
        NodeRow.FaceSpeed => Open(plan, j => FaceSpeed(plan, j)),
        NodeRow.Thinness => j => plan.Spacing / plan.Width(j),
        NodeRow.Moment => j => plan.Width(j) * plan.Position(j) * FixedPoint.ShareUnit,
        NodeRow.Vote => j => plan.Width(j) * Math.Sign(plan.Position(j)) * FixedPoint.ShareUnit,
        _ => throw new ArgumentOutOfRangeException(nameof(row)),
    };

    public static Func<int, double> Of(Plan plan, CellRow row) => row switch
    {
        CellRow.Start => plan.StartShare,
        CellRow.StartNoise => j => Math.Sqrt(plan.StartShare(j) / plan.Scenario.Agents),
        CellRow.FacePosition => j => plan.Position(j + 0.5),
        CellRow.FaceSpeed => Open(plan, j => FaceSpeed(plan, j)),
        CellRow.LeftDiffusion => Open(plan, j => Diffusion(plan, j)),
        CellRow.RightDiffusion => Open(plan, j => Diffusion(plan, j + 1)),
        CellRow.Moment => j => plan.Position(j) * FixedPoint.ShareUnit,
        CellRow.Vote => j => Math.Sign(plan.Position(j)) * FixedPoint.ShareUnit,
        CellRow.Poll => j => plan.DecidedPart(j) * Math.Sign(plan.Position(j)) * FixedPoint.ShareUnit,
        CellRow.PollVariance => j => plan.DecidedPart(j) * (1 - plan.DecidedPart(j)) / plan.Scenario.Agents,
        _ => throw new ArgumentOutOfRangeException(nameof(row)),
    };

    /// <summary>A formula for inner faces, and 0 on the closed one after the last cell.</summary>
    private static Func<int, double> Open(Plan plan, Func<int, double> inner) => j => j < plan.GridSize - 1 ? inner(j) : 0;

    private static double FaceSpeed(Plan plan, int j) => plan.Propensity(plan.Position(j + 0.5)) / (2 * plan.Spacing);

    private static double Diffusion(Plan plan, int j) => plan.Scenario.Mu * plan.TimeStep * Math.Pow(plan.Propensity(plan.Position(j)) / plan.Spacing, 2);

    private static double DiffusionSlope(Plan plan, double w) => plan.Scenario.Mu * plan.TimeStep * plan.SquaredPropensitySlope(w) / plan.Spacing;
}
