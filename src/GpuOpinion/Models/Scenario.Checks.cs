using GpuOpinion.Models;
using GpuOpinion.Scenarios;

namespace GpuOpinion;

// The members of a scenario that ask its model.
public sealed partial record Scenario
{
    /// <summary>
    /// Checks the settings, as every run does first, and returns warnings about those that are legal but doubtful.
    /// </summary>
    /// <exception cref="InputException">A setting is out of range, or the settings do not fit together.</exception>
    public IReadOnlyList<string> Validate() => Planner.Checked(this).Warnings;

    /// <summary>A scenario file that gives this ensemble again, starting bins included.</summary>
    public string ToToml() => ScenarioFile.Write(this, UsedSettings.Of(this));
}
