using GpuOpinion.Kernels;

namespace GpuOpinion.Backends.Reference;

/// <summary>
/// The plain twin of an <see cref="IIncrements"/>: the shape of its tiles, and what a block's bits become.
/// </summary>
internal abstract class ReferenceIncrements(int columns, int rows, int guidedRows, int faces)
{
    public int Faces => faces;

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

/// <summary>The plain twin of <see cref="GaussianIncrements"/>.</summary>
internal sealed class ReferenceGaussian() : ReferenceIncrements(columns: 16, rows: 6, guidedRows: 4, faces: 6)
{
    public override double OfAgent(ReferenceNoise block, int row, bool guided) => block.Normal(row);

    public override double OfFace(ReferenceNoise block, int face) => block.Normal(face);

    public override uint Choice(ReferenceNoise block, int row)
    {
        (uint x0, uint x1, uint x2, _) = block.Words;
        return row switch
        {
            0 => x2 >> 20,
            1 => (((x2 >> 16) & 0xF) << 8) | (x0 & 0xFF),
            2 => (((x2 >> 12) & 0xF) << 8) | (x1 & 0xFF),
            _ => x2 & 0xFFF,
        };
    }
}
