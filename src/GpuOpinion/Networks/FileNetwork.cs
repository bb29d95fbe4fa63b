using System.Globalization;
using System.IO.Hashing;
using System.Text;
using GpuOpinion.Input;

namespace GpuOpinion.Networks;

/// <summary>
/// A network that came from a file, with what is known of its nodes. A result folder keeps it as bytes under the name
/// of their hash, and two are equal if those are.
/// </summary>
internal sealed class FileNetwork : IEquatable<FileNetwork>
{
    private const string Prefix = "network-", Suffix = ".bin";
    private const int Layout = 1, HashDigits = 16;

    /// <summary>The points of a sweep all name the same one.</summary>
    private static readonly WeakReference<FileNetwork?> Latest = new(null);

    private readonly Lazy<string> name;

    public FileNetwork(Graph graph, string[] ids)
    {
        (Graph, Ids) = (graph, ids);
        name = new(() =>
        {
            var hash = new XxHash3();
            using var stream = new HashingStream(hash);
            Write(stream);
            return Invariant($"{Prefix}{hash.GetCurrentHashAsUInt64():x16}{Suffix}");
        });
    }

    public Graph Graph { get; }

    public string[] Ids { get; }

    /// <summary>The values of node-group, in the order of their first agents; empty without it.</summary>
    public string[] GroupNames { get; init; } = [];

    /// <summary>For each agent, its place among those; empty without them.</summary>
    public int[] GroupOf { get; init; } = [];

    /// <summary>Where each agent starts, or NaN where its group's start says; empty without node-opinion.</summary>
    public double[] Opinions { get; init; } = [];

    /// <summary>That of its file in a folder.</summary>
    public string Name => name.Value;

    public static bool IsName(string name) =>
        name.Length == Prefix.Length + HashDigits + Suffix.Length
        && name.StartsWith(Prefix, StringComparison.Ordinal)
        && name.EndsWith(Suffix, StringComparison.Ordinal)
        && ulong.TryParse(name.AsSpan(Prefix.Length, HashDigits), NumberStyles.AllowHexSpecifier, null, out _);

    /// <summary>From a folder, or from that of the study of which it is one ensemble.</summary>
    /// <exception cref="InputException">It is not there, or is damaged.</exception>
    public static FileNetwork Load(string folder, string name)
    {
        string[] places = [Path.Combine(folder, name), Path.Combine(folder, "..", "..", name)];
        string path = Array.Find(places, place => IsName(name) && File.Exists(place))
            ?? throw new InputException($"{Text.Quote(name)} is not beside this file. It holds the network, so copy "
                + "it along from the result folder, or name the network-file again in place of this line.");
        if (Latest.TryGetTarget(out FileNetwork? known) && known.Name == name)
        {
            return known;
        }

        using FileStream stream = File.OpenRead(path);
        var hash = new XxHash3();
        hash.Append(stream);
        stream.Position = 0;
        using var reader = new BinaryReader(stream);
        if (name != Invariant($"{Prefix}{hash.GetCurrentHashAsUInt64():x16}{Suffix}") || reader.ReadInt32() != Layout)
        {
            throw new InputException($"{path}: the file is damaged. Run the job again from its network-file.");
        }

        FileNetwork network = Read(reader);
        Latest.SetTarget(network);
        return network;
    }

    public void Write(Stream stream)
    {
        using var writer = new BinaryWriter(stream, Encoding.UTF8, leaveOpen: true);
        void Numbers<T>(T[] values)
            where T : unmanaged
        {
            writer.Write(values.Length);
            stream.WriteRaw<T>(values);
        }

        writer.Write(Layout);
        Numbers(Graph.First);
        Numbers(Graph.Heard);
        Numbers(Graph.Weights ?? []);
        foreach (string[] texts in (string[][])[Ids, GroupNames])
        {
            writer.Write(texts.Length);
            Array.ForEach(texts, writer.Write);
        }

        Numbers(GroupOf);
        Numbers(Opinions);
    }

    public bool Equals(FileNetwork? other) => Name == other?.Name;

    public override bool Equals(object? obj) => Equals(obj as FileNetwork);

    public override int GetHashCode() => Name.GetHashCode(StringComparison.Ordinal);

    private static FileNetwork Read(BinaryReader reader)
    {
        T[] Numbers<T>()
            where T : unmanaged
        {
            var values = new T[reader.ReadInt32()];
            reader.BaseStream.ReadRaw<T>(values);
            return values;
        }

        string[] Texts() => [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => reader.ReadString())];
        var graph = new Graph(Numbers<int>(), Numbers<int>(), Numbers<double>() is [_, ..] weights ? weights : null);
        return new(graph, Texts()) { GroupNames = Texts(), GroupOf = Numbers<int>(), Opinions = Numbers<double>() };
    }

    /// <summary>Keeps nothing but the hash of what is written.</summary>
    private sealed class HashingStream(XxHash3 hash) : MemoryStream
    {
        public override void Write(ReadOnlySpan<byte> buffer) => hash.Append(buffer);

        public override void Write(byte[] buffer, int offset, int count) => hash.Append(buffer.AsSpan(offset, count));

        public override void WriteByte(byte value) => hash.Append([value]);
    }
}
