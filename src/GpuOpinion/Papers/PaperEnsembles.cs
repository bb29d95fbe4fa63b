using GpuOpinion.Models;
using GpuOpinion.Pictures;
using GpuOpinion.Studies;

namespace GpuOpinion.Papers;

/// <summary>
/// One part of the page: what was run, the claims that it tests, and its figures with their captions.
/// </summary>
internal sealed record Section(
    string Title, string Method, IReadOnlyList<Claim> Claims, IReadOnlyList<(Figure Figure, string Caption)> Figures);

/// <summary>What the sections of the paper compute with.</summary>
internal sealed class PaperEnsembles(Engine engine, StudyFolder study, bool quick, ulong seed)
{
    /// <summary>By how much a quick pass divides every number of runs.</summary>
    public const int QuickDivisor = 50;

    public StudyFolder Study => study;

    /// <summary>
    /// A scenario at this pass's size, with noise of its own: ensembles that are compared must be independent.
    /// </summary>
    public Scenario Sized(string name, Scenario scenario, int runs) => scenario with
    {
        Runs = quick ? Math.Max(20, runs / QuickDivisor) : runs,
        Seed = seed + System.IO.Hashing.Crc32.HashToUInt32(System.Text.Encoding.UTF8.GetBytes(name)),
    };

    public Ensemble Run(string name, Scenario scenario, int runs, ProgressScope scope) =>
        study.Collect(name, Planner.Checked(Sized(name, scenario, runs)), scope with { Stage = name });

    /// <summary>The same scenario in the fluctuating model, which the page sets beside the paper's two.</summary>
    public Ensemble RunOnCells(string name, Scenario scenario, int runs, ProgressScope scope) =>
        Run(name + "-fluctuating", scenario with { Model = Model.Fluctuating }, runs, scope);

    /// <summary>
    /// The first runs of an ensemble in full. They are quick, so a resumed paper computes them again.
    /// </summary>
    public RunTrace[] Traces(string name, Scenario scenario, int runs, ProgressScope scope)
    {
        Scenario sized = Sized(name, scenario, runs);
        return [.. Enumerable.Range(0, sized.Runs).Select(run =>
        {
            (scope with { Stage = name }).Report((double)run / sized.Runs);
            return RunTrace.Of(engine, sized, run, run == 0 ? 50 : 1, cancellation: scope.Token);
        })];
    }
}
