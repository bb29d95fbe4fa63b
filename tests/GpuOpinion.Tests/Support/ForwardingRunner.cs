using GpuOpinion.Backends;

namespace GpuOpinion.Tests;

/// <summary>A runner that does what another does, but for what a test overrides.</summary>
internal abstract class ForwardingRunner(IRunner inner) : IRunner
{
    public virtual int Capacity => inner.Capacity;

    public virtual void Begin(int firstRun, int count) => inner.Begin(firstRun, count);

    public virtual void Advance(int fromStep, int toStep) => inner.Advance(fromStep, toStep);

    public virtual void ReadOutcomes(Span<double> rows, int inBatch) => inner.ReadOutcomes(rows, inBatch);

    public void ReadOpinions(int firstAgent, Span<double> opinions) => inner.ReadOpinions(firstAgent, opinions);

    public virtual double[] ReadDensity() => inner.ReadDensity();

    public void Save(int inBatch, Stream stream) => inner.Save(inBatch, stream);

    public void Load(int inBatch, Stream stream) => inner.Load(inBatch, stream);

    public void Dispose() => inner.Dispose();
}
