using GpuOpinion.Kernels;
using GpuOpinion.Planning;
using GpuOpinion.Scenarios;

namespace GpuOpinion.Backends.Reference;

/// <summary>
/// The noise stream, written plainly: the same bits as the fast back ends, with library functions in double precision.
/// </summary>
internal readonly struct ReferenceNoise(uint x0, uint x1, uint x2, uint x3)
{
    public (uint X0, uint X1, uint X2, uint X3) Words => (x0, x1, x2, x3);

    /// <summary>A uniform number in (0, 1), for a random start.</summary>
    public double Uniform => ((x0 >> (32 - NoiseStream.StartBits)) + 0.5) / (1 << NoiseStream.StartBits);

    /// <summary>The Philox4x32-10 block of a counter, whose word 1 names a run, a slot or a block.</summary>
    public static ReferenceNoise At(ulong seed, Counter counter, int word1)
    {
        (uint c0, uint c1) = ((uint)counter.Word0, (uint)word1);
        (uint c2, uint c3) = ((uint)counter.Word2, (uint)counter.Word3);
        (uint k0, uint k1) = ((uint)seed, (uint)(seed >> 32));
        for (int round = 0; round < 10; round++)
        {
            ulong p0 = 0xD2511F53UL * c0;
            ulong p1 = 0xCD9E8D57UL * c2;
            (c0, c1, c2, c3) = ((uint)(p1 >> 32) ^ c1 ^ k0, (uint)p1, (uint)(p0 >> 32) ^ c3 ^ k1, (uint)p0);
            (k0, k1) = (k0 + 0x9E3779B9, k1 + 0xBB67AE85);
        }

        return new ReferenceNoise(c0, c1, c2, c3);
    }

    /// <summary>A normal that a run draws once, or what a caller supplies in its place.</summary>
    public static double Of(Plan plan, Draw draw) =>
        plan.Draws.Value(draw, own => At(plan.Scenario.Seed, own.Counter, own.Run).Normal(0));

    public uint Word(int index) => index switch
    {
        0 => x0,
        1 => x1,
        2 => x2,
        _ => x3,
    };

    /// <summary>One of the block's six standard normals.</summary>
    public double Normal(int index)
    {
        (uint word, uint angle) = (index / 2) switch
        {
            0 => (x0, x3 >> 16),
            1 => (x1, x3 & 0xFFFF),
            _ => (x2, ((x0 & 0xFF) << 8) | (x1 & 0xFF)),
        };
        double u = (((word >> 8) & 0x7FFFFF) + 0.5) / (1 << 23);
        double radius = (word >> 31 == 0 ? 1 : -1) * Math.Sqrt(-2 * Math.Log(u));
        double phi = Math.PI * (((angle + 0.5) / 65536) - 0.5);
        return radius * (index % 2 == 0 ? Math.Cos(phi) : Math.Sin(phi));
    }
}
