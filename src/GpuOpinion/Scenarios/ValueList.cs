using System.Collections.ObjectModel;

namespace GpuOpinion.Scenarios;

/// <summary>A private copy of a list that compares by content, so that scenarios do.</summary>
internal sealed class ValueList<T>(IEnumerable<T> items) : ReadOnlyCollection<T>([.. items])
{
    public override bool Equals(object? obj) => obj is ValueList<T> other && this.SequenceEqual(other);

    public override int GetHashCode() => Count;
}
