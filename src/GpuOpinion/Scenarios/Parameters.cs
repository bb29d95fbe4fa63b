using GpuOpinion.Input;
using GpuOpinion.Starts;
using static GpuOpinion.Scenarios.Declare;

namespace GpuOpinion.Scenarios;

/// <summary>Every setting of a scenario, declared once.</summary>
internal static class Parameters
{
    /// <summary>
    /// The option that names a file of bins. A scenario keeps the bins, and writes them under <see cref="BinsKey"/>.
    /// </summary>
    public const string BinsOption = "initial-file";

    public const string BinsKey = "initial-bins";
    public const string ScaleOption = "initial-scale";
    public const int MostPolls = 256;
    public const int MostCells = 1024;
    public const int MostRuns = 1_000_000_000;

    public static IReadOnlyList<Parameter> All { get; } =
    [
        Choice(
            "model",
            "How the population is represented. The particle model follows every agent, the fluctuating one suits a "
            + "large electorate, and the hybrid one is the paper's method",
            s => s.Model,
            (s, v) => s with { Model = v }),
        Count(
            "agents",
            "Number of agents, N. Each is one voter",
            2,
            10_000_000_000,
            s => s.Agents,
            (s, v) => s with { Agents = v })
            with { Allowed = "a whole number from 2 to 1e9 (fluctuating model: 1e3 to 1e10)" },
        Real(
            "theta",
            "Coupling of the hybrid model, θ. It is the part of an agent's step that follows the other agents, and "
            + "not the density",
            "a number from 0 to 1",
            v => v is >= 0 and <= 1,
            s => s.Theta,
            (s, v) => s with { Theta = v }),
        Positive(
            "time",
            "Time of the vote, T. The race begins at 0, and alpha and mu are rates per unit of this time",
            s => s.Time,
            (s, v) => s with { Time = v }),
        Count(
            "time-nodes",
            "Number of instants, M. The race is computed in one step fewer than this, and more steps are more "
            + "accurate",
            2,
            10_000_000,
            s => s.TimeNodes,
            (s, v) => s with { TimeNodes = (int)v }),
        Strength(
            "alpha",
            "Strength of compromise, α. It is the rate at which people move toward the mean opinion of those they "
            + "hear",
            s => s.Alpha,
            (s, v) => s with { Alpha = v }),
        Strength(
            "mu",
            "Strength of self-thinking, μ. It says how fast opinions wander by themselves",
            s => s.Mu,
            (s, v) => s with { Mu = v }),
        Strength(
            "poll-strength",
            "Strength of polls, p. A poll that shows a unanimous public would move an undecided person by about "
            + "this much",
            s => s.PollStrength,
            (s, v) => s with { PollStrength = v }),
        Positive(
            "delta",
            "Exponent of the propensity, δ. The larger it is, the more convinced people must be before they stop "
            + "moving",
            s => s.Delta,
            (s, v) => s with { Delta = v }),
        Positive(
            "nu",
            "Exponent of a poll's gap, ν. Below 1, even a small lead in a poll moves people a good deal",
            s => s.Nu,
            (s, v) => s with { Nu = v }),
        new Parameter<IReadOnlyList<double>>(
            "polls",
            "Times of the polls. These are simulated polls, which ask the agents and then move them",
            "up to 256 increasing times between 0 and time, separated by commas, or none",
            s => s.Polls,
            (s, v) => s with { Polls = v },
            text => IsNone(text) ? [] : [.. text.Split(',').Select(Numbers.Real)],
            v => v.Count <= MostPolls && v.All(t => t is > 0 and < Largest)
                && v.Zip(v.Skip(1)).All(pair => pair.First < pair.Second),
            v => $"[{string.Join(", ", v.Select(Numbers.Toml))}]")
        {
            IsList = true,
        },
        Real(
            "undecided",
            "Half the undecided band, W⁰. A poll counts opinions within this of 0 for neither side",
            "a number from 0 to below 1",
            v => v is >= 0 and < 1,
            s => s.Undecided,
            (s, v) => s with { Undecided = v }),
        Positive(
            "poll-duration",
            "How long a poll acts, ΔT. Its whole push is spread over this time",
            s => s.PollDuration,
            (s, v) => s with { PollDuration = v }),
        Choice(
            "poll-shape",
            "How a poll fades, η. It pushes evenly for its duration, or ever less, or all at once",
            s => s.PollShape,
            (s, v) => s with { PollShape = v }),
        Choice(
            "poll-bias",
            "How a poll moves opinions, b. A drag moves the leader's opponents most, and a push moves everyone "
            + "alike",
            s => s.PollBias,
            (s, v) => s with { PollBias = v }),
        Choice(
            "initial",
            "How agents are placed at the start. An even start is the same in every run, and a random one is drawn "
            + "anew",
            s => s.Initial,
            (s, v) => s with { Initial = v }),
        Count(
            "grid-nodes",
            "Nodes of the density, J. More of them resolve opinions more finely",
            5,
            1025,
            s => s.GridNodes,
            (s, v) => s with { GridNodes = (int)v }),
        Choice(
            "scheme",
            "Scheme of the density. The central one is more accurate, and the paper uses upwind",
            s => s.Scheme,
            (s, v) => s with { Scheme = v }),
        new Parameter<bool>(
            "density",
            "Whether to evolve a density beside the agents. It feels their polls, and does not move them",
            "true or false",
            s => s.Density,
            (s, v) => s with { Density = v },
            text => text.ToLowerInvariant() switch
            {
                "true" or "on" => true,
                "false" or "off" => false,
                _ => throw new FormatException(""),
            },
            _ => true,
            v => v ? "true" : "false")
        {
            IsFlag = true,
        },
        Count(
            "cells",
            "Cells of the fluctuating model, C. More of them resolve opinions more finely",
            10,
            MostCells,
            s => s.Cells,
            (s, v) => s with { Cells = (int)v }) with
        {
            Allowed = "an even number from 10 to 1024",
            IsValid = v => v is >= 10 and <= MostCells && v % 2 == 0,
        },
        Choice(
            "increments",
            "The law of a step's noise. Both give the same distribution of the vote, and discrete is up to four "
            + "times as fast",
            s => s.Increments,
            (s, v) => s with { Increments = v }) with { IsExtension = true },
        Count(
            "runs",
            "Number of simulated elections. Four times as many halve the sampling error of a chance",
            1,
            MostRuns,
            s => s.Runs,
            (s, v) => s with { Runs = (int)v })
            with { OnlyPicksRuns = true },

        // TOML's integers end at 2⁶³ − 1, so a larger seed is written as a string.
        new Parameter<ulong>(
            "seed",
            "Key of the random numbers. The same seed gives the same results",
            "a whole number from 0 to 2^64 - 1",
            s => s.Seed,
            (s, v) => s with { Seed = v },
            Numbers.Whole<ulong>,
            _ => true,
            v => v > long.MaxValue ? Invariant($"\"{v}\"") : Invariant($"{v}"))
        {
            OnlyPicksRuns = true,
        },
        new StartOption(
            BinsOption,
            "The opinions at the start, f₀. Without it they are spread evenly from -1 to 1",
            "a table of bins (from,to,share) or of answers to a survey, or - for standard input",
            (file, path) => file with { Path = path })
        {
            Key = BinsKey,
        },
        new StartOption(
            "initial-column",
            "The column of initial-file that holds the answers",
            "a heading",
            (file, name) => file with { Column = name }),
        new StartOption(
            "initial-weight",
            "The column of initial-file that holds the weights or counts",
            "a heading",
            (file, name) => file with { Weight = name }),
        new StartOption(
            ScaleOption,
            "The scale of initial-file, from the firmest no to the firmest yes",
            AnswerScale.Allowed,
            (file, scale) => file with { Scale = scale }),
        .. CampaignParameters.All
            .Concat(NetworkParameters.All)
            .Concat(SocietyParameters.All)
            .Concat(ForecastParameters.All)
            .Select(setting => setting with { IsExtension = true }),
    ];

    /// <summary>A name as people may type it: in any case, with underscores or hyphens.</summary>
    public static string Normalise(string name) => name.Trim().ToLowerInvariant().Replace('_', '-');

    /// <summary>The same for a table's heading, which may have spaces.</summary>
    public static string OfHeading(string heading) =>
        string.Concat(Normalise(heading).Select(c => char.IsWhiteSpace(c) ? '-' : c));

    /// <exception cref="InputException">There is no such setting.</exception>
    public static Parameter Find(string name)
    {
        string wanted = Normalise(name);
        Parameter? found = All.FirstOrDefault(one => wanted == one.Name || (one.IsTables && wanted == one.Key));
        if (found is null)
        {
            string hint = Text.SuggestOrList(name, All.Select(setting => setting.Name));
            throw new InputException($"'{Text.Quote(name)}' is not a setting.{hint}");
        }

        return found;
    }

    /// <summary>Whether a setting may have a value, so that a message may suggest it.</summary>
    public static bool Takes(string name, double value)
    {
        try
        {
            Find(name).Set(new Scenario(), Numbers.Show(value));
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }

    public static IEnumerable<Parameter> Named(params string[] names) => names.Select(Find);
}
