using GpuOpinion.Input;
using static GpuOpinion.Input.Numbers;

namespace GpuOpinion.Cli.Commands;

internal sealed class FitVerb : RacesVerb
{
    public FitVerb()
        : base("fit", "Find the settings under which past races' polls and results are likeliest.")
    {
        Value(
            "fit",
            "list",
            $"The settings to fit, separated by commas. Default {string.Join(',', RaceFit.DefaultSettings)}.");
        AddStudy();
    }

    protected override int Execute(Job job, Scenario scenario, IReadOnlyList<PastRace> races, Output output)
    {
        var fit = new RaceFit(scenario, races) { Settings = job.Value("fit")?.Split(',') ?? RaceFit.DefaultSettings };
        FitResult result = fit.Run(job.Engine(), output, job.Terminal, job.Token);
        return job.Print(
            output,
            result.ToJson(),
            [
                Invariant(
                    $"Fitted to {Text.Counted(result.Races, "race")}: log-likelihood {result.LogLikelihood:0.00}"),
                .. Reports.Table(
                    ["setting", "value", "95% interval"],
                    result.Settings.Select(one => Row(one.Key, one.Value))),
                "The intervals take the races to be independent. Those of one year are not, so they are too narrow.",
            ]);
    }

    private static string[] Row(string name, FittedSetting fitted)
    {
        double uncertainty =
            double.IsFinite(fitted.Interval.Width) ? fitted.Interval.Width / 4 : Math.Abs(fitted.Value);
        string Show(double value) => double.IsFinite(value) ? Rounded(value, uncertainty) : "any";
        return [name, Show(fitted.Value), $"{Show(fitted.Interval.Low)} to {Show(fitted.Interval.High)}"];
    }
}
