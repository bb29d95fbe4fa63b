using GpuOpinion.Kernels;

namespace GpuOpinion.Backends.Reference;

/// <summary>The plain twin of <see cref="DiscreteIncrements"/>.</summary>
internal sealed class ReferenceDiscrete() : ReferenceIncrements(columns: 32, rows: 32, guidedRows: 8, faces: 40)
{
    private static readonly double[] Levels = [.. Enumerable.Range(0, 8).Select(DiscreteIncrements.Level)];

    public override double OfAgent(ReferenceNoise block, int row, bool guided) =>
        guided ? Levels[Half(block, row) % 8] : OfFace(block, row);

    public override double OfFace(ReferenceNoise block, int face)
    {
        (int word, int bit) = face < 32 ? (face / 8, 3 * (face % 8)) : ((face - 32) / 2, 24 + 3 * (face % 2));
        return Levels[(block.Word(word) >> bit) % 8];
    }

    public override uint Choice(ReferenceNoise block, int row) => Half(block, row) >> 4;

    private static uint Half(ReferenceNoise block, int row) => (block.Word(row / 2) >> (16 * (row % 2))) & 0xFFFF;
}
