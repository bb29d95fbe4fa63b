using GpuOpinion.Input;
using GpuOpinion.Results;

namespace GpuOpinion;

/// <summary>How a file gives the result of each election.</summary>
public enum VoteUnit
{
    /// <summary>The share for yes less the share for no, from −1 to 1. This is the vote V.</summary>
    Margin,

    /// <summary>The share for yes of those who chose a side, from 0 to 1 or from 0 to 100.</summary>
    Share,
}

/// <summary>Results of elections, one to a row: a CSV file, or a finished result folder.</summary>
/// <param name="Path">The file or folder, or "-" for standard input.</param>
public sealed record VoteFile(string Path)
{
    /// <summary>The heading of the results; by default vote.</summary>
    public string? Column { get; init; }

    /// <summary>The heading of the weights. Whole numbers count elections; other weights are relative.</summary>
    public string? Weight { get; init; }

    /// <summary>How the results are given. By default as margins, with a warning if they look like shares.</summary>
    public VoteUnit? Unit { get; init; }

    /// <summary>Reads the votes, and skips the rows that have none.</summary>
    /// <exception cref="InputException">They cannot be read; the message gives the line and the cause.</exception>
    public VoteSample Read() => new VoteReader(this, VoteOptions.None).Read();

    /// <summary>
    /// Reads two files. An option that was given once for both need fit only one of them, so that a table of counts
    /// or shares can be set against plain votes.
    /// </summary>
    internal static (VoteSample A, VoteSample B) ReadPair(VoteFile a, VoteFile b, VoteOptions givenOnce)
    {
        if (a.Path == TextFile.StandardInput && b.Path == TextFile.StandardInput)
        {
            throw new InputException("Standard input can be only one of the two samples.");
        }

        var first = new VoteReader(a, givenOnce);
        VoteSample sample = first.Read();
        return (sample, new VoteReader(b, givenOnce & ~first.Waived, first.Refusals).Read());
    }
}
