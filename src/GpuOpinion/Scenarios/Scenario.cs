using GpuOpinion.Input;
using GpuOpinion.Scenarios;
using GpuOpinion.Starts;

namespace GpuOpinion;

/// <summary>
/// Everything that decides an ensemble's numbers. Each property is the option and the scenario-file key of the same
/// name, and its default is the paper's. A property that the model does not use is ignored.
/// </summary>
public sealed partial record Scenario
{
    private static readonly ValueList<double> PapersPoll = new([0.1]);

    /// <summary>The names that <see cref="Preset"/> accepts.</summary>
    public static IReadOnlyList<string> PresetNames { get; } =
        ["test1", "test2", "test3", "test1-full", "test2-full", "test3-full", "referendum", "election"];

    /// <summary>How the population is represented; by default agent by agent.</summary>
    public Model Model { get; init; }

    /// <summary>
    /// The number of agents N (N* in the hybrid model): 2 to 10⁹, or 10³ to 10¹⁰ in the fluctuating model.
    /// </summary>
    public long Agents { get; init; } = 2000;

    /// <summary>The coupling θ in [0, 1], which the hybrid model needs: at 1 its agents ignore the density.</summary>
    public double? Theta { get; init; }

    /// <summary>The time of the vote, T.</summary>
    public double Time { get; init; } = 0.2;

    /// <summary>The number of instants M, one more than the steps.</summary>
    public int TimeNodes { get; init; } = 200;

    /// <summary>The strength of compromise, α.</summary>
    public double Alpha { get; init; } = 8;

    /// <summary>The strength of self-thinking, μ.</summary>
    public double Mu { get; init; } = 0.5;

    /// <summary>The strength of polls, p.</summary>
    public double PollStrength { get; init; } = 0.2;

    /// <summary>The exponent δ of the propensity 1 − |w|^δ.</summary>
    public double Delta { get; init; } = 1;

    /// <summary>The exponent ν of a poll's gap.</summary>
    public double Nu { get; init; } = 0.5;

    /// <summary>The times of up to 256 polls, increasing and inside (0, T). A forecast has none by default.</summary>
    public IReadOnlyList<double> Polls
    {
        get => ReferenceEquals(field, PapersPoll) && IsForecast ? [] : field;
        init => field = new ValueList<double>(value);
    } = PapersPoll;

    /// <summary>The threshold W⁰ in [0, 1): polls do not count opinions within it.</summary>
    public double Undecided { get; init; } = 0.1;

    /// <summary>How long a poll acts, ΔT.</summary>
    public double PollDuration { get; init; } = 0.05;

    /// <summary>How a poll's influence is spread over time, η.</summary>
    public PollShape PollShape { get; init; } = PollShape.Box;

    /// <summary>How a poll biases opinions, b.</summary>
    public PollBias PollBias { get; init; } = PollBias.Drag;

    /// <summary>How agents are placed at the start.</summary>
    public Placement Initial { get; init; } = Placement.Even;

    /// <summary>The starting distribution f₀ as bins that do not overlap. With none it is uniform on [−1, 1].</summary>
    /// <remarks><see cref="StartFile"/> makes them from a survey. Edges that overlap by rounding are joined.</remarks>
    public IReadOnlyList<OpinionBin> InitialBins
    {
        get;
        init
        {
            field = new ValueList<OpinionBin>(Bins.Joined(value));
            Origin = Origin.WithoutFile;
        }
    } = new ValueList<OpinionBin>([]);

    /// <summary>The nodes J of the density beside the agents, 5 to 1025.</summary>
    public int GridNodes { get; init; } = 51;

    /// <summary>The scheme of the density beside the agents.</summary>
    public Scheme Scheme { get; init; } = Scheme.Central;

    /// <summary>Whether the particle model also evolves a density, driven by its agents' polls.</summary>
    public bool Density { get; init; }

    /// <summary>The cells C of the fluctuating model: even, 10 to 1024.</summary>
    public int Cells { get; init; } = 40;

    /// <summary>The law of a step's noise.</summary>
    public Increments Increments { get; init; }

    /// <summary>The number of independent realizations, up to 10⁹. Run k does not depend on it.</summary>
    public int Runs { get; init; } = 10_000;

    /// <summary>The key of the noise stream.</summary>
    public ulong Seed { get; init; } = 1;

    internal Origin Origin { get; init; } = new();

    /// <summary>What a caller puts in place of the seed's own draws; by default nothing.</summary>
    internal Draws Draws { get; init; } = new();

    /// <summary>
    /// One of the paper's tests, the full particle model that it is measured against, a nation's referendum, or the
    /// settings for a forecast.
    /// </summary>
    /// <exception cref="InputException">The name is not in <see cref="PresetNames"/>.</exception>
    public static Scenario Preset(string name)
    {
        Stream? preset = typeof(Scenario).Assembly.GetManifestResourceStream("presets/" + name.ToLowerInvariant());
        if (preset is null)
        {
            throw new InputException(
                $"preset: '{Text.Quote(name)}' is not one of "
                    + $"{Text.List(PresetNames)}.{Text.Suggest(name, PresetNames)}");
        }

        using var reader = new StreamReader(preset);
        return ScenarioFile.Parse(reader.ReadToEnd(), name, "", new Scenario());
    }

    /// <summary>
    /// This scenario with the keys of a TOML file laid over it: <c>new Scenario().WithFile(path)</c> reads one.
    /// </summary>
    /// <exception cref="InputException">The file cannot be read, or has an unknown key or a bad value.</exception>
    public Scenario WithFile(string path) => Origin.ReadFiles(ScenarioFile.Read(path, this));

    /// <summary>
    /// This scenario with one setting given as on the command line, such as <c>("initial-file", "bins.csv")</c>.
    /// </summary>
    /// <exception cref="InputException">The name is unknown, or the value is bad.</exception>
    /// <remarks>
    /// <c>initial-file</c> is read at once, so give its column, weight and scale before it, and likewise
    /// the options of <c>groups-file</c> and <c>polls-file</c>. It replaces an earlier <c>initial-lead</c>.
    /// </remarks>
    public Scenario With(string name, string value) => Origin.ReadFiles(Parameters.Find(name).Set(this, value));
}
