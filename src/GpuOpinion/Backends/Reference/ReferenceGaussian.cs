using GpuOpinion.Kernels;

namespace GpuOpinion.Backends.Reference;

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
