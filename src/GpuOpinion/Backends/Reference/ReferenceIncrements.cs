using GpuOpinion.Kernels;

namespace GpuOpinion.Backends.Reference;

/// <summary>
/// The plain twin of an <see cref="IIncrements"/>: the shape of its tiles, and what a block's bits become.
/// </summary>
internal abstract class ReferenceIncrements(int columns, int rows, int guidedRows, int faces)
{
    public int Faces => faces;

    /// <summary>The agents that a block serves.</summary>
    public int Rows => rows;

    /// <summary>The block that serves an agent, and the agent's row in it.</summary>
    public (int Block, int Row) Place(int agent, bool guided)
    {
        int height = guided ? guidedRows : rows;
        int tile = agent / (height * columns);
        return (tile * columns + agent % columns, agent / columns % height);
    }

    /// <summary>Z of a row.</summary>
    public abstract double OfAgent(ReferenceNoise block, int row, bool guided);

    /// <summary>Z of one of a block's faces.</summary>
    public abstract double OfFace(ReferenceNoise block, int face);

    /// <summary>A row's choice: a whole number below 2¹².</summary>
    public abstract uint Choice(ReferenceNoise block, int row);
}
