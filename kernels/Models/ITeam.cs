namespace GpuOpinion.Kernels;

/// <summary>A run's memory: the plan's table, the run's own state, and its tallies.</summary>
internal interface IRunMemory<F, I>
    where F : struct
    where I : struct
{
    /// <summary>One entry of the table.</summary>
    float Constant(int index);

    F Load(int index);

    void Store(int index, F value);
}

/// <summary>
/// Runs side by side, one in each lane: a vector of runs on the CPU, a thread's own run on a GPU.
/// An index into the state names the same entry of every lane's run.
/// </summary>
internal interface IRunLanes<F, I> : IRunMemory<F, I>
    where F : struct
    where I : struct
{
    void Record(int tally, I value);
}

/// <summary>
/// Those who work on one run together: the threads of a GPU group with its shared memory, or the lanes of one CPU core.
/// An index names consecutive entries, one a lane. Every member of a team makes the same calls in the same order.
/// </summary>
internal interface ITeam<F, I> : IRunMemory<F, I>
    where F : struct
    where I : struct
{
    /// <summary>Where this member starts in a loop over entries.</summary>
    int First { get; }

    /// <summary>How far it then advances.</summary>
    int Stride { get; }

    /// <summary>Consecutive entries of the table.</summary>
    F Constants(int index);

    /// <summary>For each lane, its own entry of a row of the table.</summary>
    F PickConstants(int row, int length, I indices);

    /// <summary>For each lane, its own entry of a row of the state.</summary>
    F Pick(int row, int length, I indices);

    /// <summary>One entry of the state.</summary>
    float Read(int index);

    /// <summary>Sets one entry of the state to a value that all members agree on. They see it on return.</summary>
    void Publish(int index, float value);

    /// <summary>Records a value that all members agree on.</summary>
    void Record(int tally, int value);

    /// <summary>Makes each member's stores visible to the others.</summary>
    void Sync();

    /// <summary>The sum over all members and lanes. Also a <see cref="Sync"/>.</summary>
    int Sum(I part);

    /// <summary>The largest over all members and lanes of values that are not negative.</summary>
    float Largest(F part);
}
