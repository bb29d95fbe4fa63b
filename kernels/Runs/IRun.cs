namespace GpuOpinion.Kernels;

/// <summary>The plan's read-only table.</summary>
internal interface ITable
{
    float Constant(int index);

    /// <summary>A field of a record that begins at an index. A constant field costs no arithmetic.</summary>
    float Field(int index, int field);

    /// <summary>An entry that holds an integer.</summary>
    int Whole(int index);
}

/// <summary>Looks into the table lane by lane.</summary>
internal interface IPicker<F, I>
    where F : struct
    where I : struct
{
    /// <summary>For each lane, its own entry of a row of the table.</summary>
    F PickConstants(int row, int length, I indices);
}

/// <summary>
/// What a run has once, however many work on it: its number, entries of its state, and its tallies. Each lane of
/// <typeparamref name="F"/> is a run of its own.
/// </summary>
internal interface IRun<F, I> : ITable
    where F : struct
    where I : struct
{
    /// <summary>
    /// How many steps a warp works something out for at once, each of its lanes for one. It is 1 for all but a warp.
    /// </summary>
    static virtual int StepsAhead => 1;

    /// <summary>The number of the first lane's run.</summary>
    int Number { get; }

    /// <summary>The caller's own among the <see cref="StepsAhead"/> that begin with one.</summary>
    static virtual int OwnStep(int step) => step;

    /// <summary>What was worked out for a step, by whoever had it as its own.</summary>
    static virtual F OfStep(F own, int step) => own;

    /// <summary>An entry of each lane's own start in the table.</summary>
    F Start(in KernelPlan plan, int index);

    F Read(int index);

    /// <summary>Sets an entry to a value that all who work on the run agree on. They see it on return.</summary>
    void Publish(int index, F value);

    /// <summary>Records a value that all agree on.</summary>
    void Record(int tally, I value);
}

/// <summary>Runs side by side, one in each lane: a vector of runs on the CPU, a thread's own run on a GPU.</summary>
internal interface IRunLanes<F, I> : IRun<F, I>
    where F : struct
    where I : struct
{
    /// <summary>A share below this flows as if it were this. It is 0, but in the check of nearly empty cells.</summary>
    float LeastShare { get; }

    void Store(int index, F value);

    /// <summary>Records a value that only this member of a <see cref="ITeam{F, I}"/> has.</summary>
    void RecordOwn(int tally, I value);

    /// <summary>For each lane, the entry of the table's levels that its lowest three bits name.</summary>
    F Level(int levelsAt, I bits);

    /// <summary>Does what can be done for <see cref="DealFaces"/> in passes of its own.</summary>
    void PrepareFaces<TIncrements>(in KernelPlan plan, in RoundKeys<I> keys, in Crossing crossing)
        where TIncrements : struct, IIncrements;

    /// <summary>Gives a taker the increments of faces 0, 1, … in order.</summary>
    void DealFaces<TIncrements, TTaker>(
        in KernelPlan plan, in RoundKeys<I> keys, in Crossing crossing, ref TTaker taker)
        where TIncrements : struct, IIncrements
        where TTaker : struct, IIncrementTaker<F, I>;
}

/// <summary>
/// One run, shared by several members: the threads of a GPU thread group, or the lanes of one CPU core. Here an index
/// names consecutive entries, one a lane. Every member makes the same calls in the same order.
/// </summary>
internal interface ISharedRun<F, I> : IRun<float, int>, IPicker<F, I>
    where F : struct
    where I : struct
{
    /// <summary>Where the table has this run's start.</summary>
    int StartAt { get; }

    /// <summary>Where this member starts in a loop over entries.</summary>
    int First { get; }

    /// <summary>How far it then advances.</summary>
    int Stride { get; }

    /// <summary>How far it advances in a loop that takes single entries.</summary>
    int Members { get; }

    /// <summary>Sets a single entry, which the others see after a <see cref="Sync"/>.</summary>
    void Write(int index, float value);

    /// <summary>The sum over all members, which must lie within 2⁵³. Also a <see cref="Sync"/>.</summary>
    long WideSum(long part);

    /// <summary>Consecutive entries of the table.</summary>
    F Constants(int index);

    F Load(int index);

    /// <summary>The same, moved by −1, 0 or 1. All three share one address.</summary>
    F Near(int index, int distance);

    void Store(int index, F value);

    /// <summary>Makes each member's stores visible to the others.</summary>
    void Sync();

    /// <summary>The sum over all members and lanes. Also a <see cref="Sync"/>.</summary>
    int Sum(I part);

    /// <summary>The largest over all members and lanes of values that are not negative.</summary>
    float Largest(F part);
}
