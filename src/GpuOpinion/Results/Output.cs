using GpuOpinion.Input;

namespace GpuOpinion;

/// <summary>Where a job writes its files.</summary>
/// <param name="Folder">The folder, which is created if need be.</param>
public sealed record Output(string Folder)
{
    /// <summary>What to do if the folder holds anything.</summary>
    public OutputMode Mode { get; init; }

    /// <summary>For an ensemble or a sweep, the share of the runs to compute; by default all.</summary>
    public Shard? Shard { get; init; }

    /// <summary>Whether figures are left as data, for <see cref="Results.Workspace.DrawWaiting"/>.</summary>
    internal bool DrawsLater { get; init; }
}

/// <summary>What a job does with a folder that is not empty.</summary>
public enum OutputMode
{
    /// <summary>Refuses it before any work.</summary>
    New,

    /// <summary>Finishes or extends the same job there, and starts it if it is not there.</summary>
    Resume,

    /// <summary>Removes the files of any earlier job there, and leaves all that are not ours.</summary>
    Overwrite,
}

/// <summary>One of several consecutive, nearly equal shares of an ensemble's runs.</summary>
/// <param name="Index">Which one, from 0.</param>
/// <param name="Count">How many there are.</param>
public sealed record Shard(int Index, int Count)
{
    internal bool IsValid => Index >= 0 && Index < Count;

    /// <summary>The shard as I/N.</summary>
    public override string ToString() => Invariant($"{Index}/{Count}");

    internal static Shard Parse(string text)
    {
        string[] parts = text.Split('/');
        if (parts.Length != 2 || !Numbers.TryWhole(parts[0], out int index)
            || !Numbers.TryWhole(parts[1], out int count))
        {
            string quoted = Text.Quote(text);
            throw new InputException($"shard: '{quoted}' is not allowed; it takes I/N, with I from 0 to N - 1.");
        }

        return new Shard(index, count);
    }

    /// <summary>The first run of a shard, or of the whole, and the one after its last.</summary>
    internal static (int First, int End) Range(Shard? shard, int runs) => shard switch
    {
        null => (0, runs),
        { IsValid: true } when shard.Count <= runs => shard.Part(runs),
        _ => throw new InputException(
            Invariant($"shard: '{shard}' is not allowed; it takes I/N, with I from 0 to N - 1 and N at most the ")
                + Invariant($"{runs} runs.")),
    };

    /// <summary>Its first of so many things, and the one after its last.</summary>
    internal (int First, int End) Part(int things) =>
        ((int)((long)Index * things / Count), (int)((Index + 1L) * things / Count));
}
