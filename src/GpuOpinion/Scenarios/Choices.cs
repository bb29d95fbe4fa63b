namespace GpuOpinion;

/// <summary>How the population is represented.</summary>
public enum Model
{
    /// <summary>Every agent is simulated.</summary>
    Particle,

    /// <summary>A few agents are coupled, by θ, to a Fokker–Planck density.</summary>
    Hybrid,

    /// <summary>A density that carries the noise of N agents. Its cost does not depend on N.</summary>
    Fluctuating,
}

/// <summary>How a poll's influence η is spread over time. Its total is the same in each case.</summary>
public enum PollShape
{
    /// <summary>Evenly, over the poll's duration.</summary>
    Box,

    /// <summary>Decaying, with the duration as its time constant.</summary>
    Exponential,

    /// <summary>All in one step.</summary>
    Impulse,
}

/// <summary>How a poll with gap P biases an opinion w.</summary>
public enum PollBias
{
    /// <summary>|P|^ν·(sgn P − w).</summary>
    Drag,

    /// <summary>|P|^ν·sgn P.</summary>
    Push,
}

/// <summary>Toward whom a poll makes people lean.</summary>
public enum PollResponse
{
    /// <summary>The side that leads in it.</summary>
    Bandwagon,

    /// <summary>The side that trails.</summary>
    Underdog,
}

/// <summary>How agents are placed under the starting distribution.</summary>
public enum Placement
{
    /// <summary>At evenly spaced quantiles, the same in every run.</summary>
    Even,

    /// <summary>Drawn afresh in each run.</summary>
    Random,
}

/// <summary>The law of the noise Z in one step.</summary>
public enum Increments
{
    /// <summary>Standard normal.</summary>
    Gaussian,

    /// <summary>
    /// Eight levels with a normal's first five moments: the same law of the vote, several times as fast.
    /// </summary>
    Discrete,
}

/// <summary>How the Fokker–Planck equation is discretised.</summary>
public enum Scheme
{
    /// <summary>Second order where diffusion dominates.</summary>
    Central,

    /// <summary>The paper's: first order, and unfit for narrow starts.</summary>
    Upwind,
}

/// <summary>What the pull of those within the confidence bound is divided by.</summary>
public enum ConfidenceWeight
{
    /// <summary>The whole population, so that few neighbours pull weakly.</summary>
    Population,

    /// <summary>Those within the bound, as in Hegselmann and Krause's model.</summary>
    Neighbours,
}

/// <summary>Where the propensity a(w) = 1 − |w|^δ acts.</summary>
public enum Damping
{
    /// <summary>On the drift and on the noise, as in the paper.</summary>
    Both,

    /// <summary>On the noise alone, as in Toscani's model.</summary>
    Noise,

    /// <summary>Nowhere, and the walls at ±1 reflect.</summary>
    None,
}
