namespace GpuOpinion.Ensembles;

/// <summary>Keeps the state of unfinished runs. Several threads call it, each for runs of its own.</summary>
internal interface ICheckpoints
{
    TimeSpan Interval { get; }

    /// <summary>The step at which a run was saved; 0 if it was not.</summary>
    int StepOf(int run);

    void Load(int run, Action<Stream> read);

    void Save(int run, int step, Action<Stream> write);
}
