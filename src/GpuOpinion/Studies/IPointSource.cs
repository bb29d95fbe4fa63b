using GpuOpinion.Models;
using GpuOpinion.Planning;
using GpuOpinion.Scenarios;

namespace GpuOpinion.Studies;

/// <summary>One point of a grid, or one row of a design.</summary>
/// <param name="Index">Its number, from 0.</param>
/// <param name="Place">What heads a message about it.</param>
/// <param name="Cells">Its settings, as the table of results has them.</param>
/// <param name="Scenario">What is run there.</param>
internal sealed record DesignPoint(int Index, string Place, string[] Cells, Scenario Scenario)
{
    /// <summary>What its design calls it, if anything.</summary>
    public string Label { get; init; } = "";

    /// <summary>A plan whose runs can be paired with those of other points.</summary>
    /// <exception cref="InputException">The scenario is not valid; the message begins with the place.</exception>
    public Plan Plan()
    {
        Plan plan = TomlText.At(Place, () => Planner.Checked(Scenario));
        plan.KeepsWins = true;
        return plan;
    }
}

/// <summary>Points that can be gone through again and again without being kept.</summary>
internal interface IPointSource
{
    /// <summary>The settings that vary.</summary>
    IReadOnlyList<string> Keys { get; }

    /// <summary>What was doubtful in the points so far.</summary>
    IEnumerable<string> Warnings { get; }

    /// <summary>Whether a cell names a file, so that the cells alone do not say what is run.</summary>
    bool NamesFiles { get; }

    /// <exception cref="InputException">A point has a bad value; the message says which.</exception>
    IEnumerable<DesignPoint> Points();
}
