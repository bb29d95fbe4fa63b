namespace GpuOpinion.KernelCheck.Ptx;

/// <summary>
/// The instructions that map registers to a register, as the PTX ISA defines them. A 32-bit value is the low half of
/// its slot.
/// </summary>
internal static class PtxArithmetic
{
    public static Func<ulong, ulong, ulong, ulong>? Find(string name) => name switch
    {
        "mov.b32" or "mov.f32" or "mov.b64" or "mov.u64" or "mov.pred" or "cvta.to.global.u64" => (a, _, _) => a,
        "add.s32" or "add.u32" or "add.s64" or "add.u64" => (a, b, _) => a + b,
        "sub.s32" or "sub.s64" => (a, b, _) => a - b,
        "mul.lo.s32" or "mul.lo.u32" or "mul.lo.s64" => (a, b, _) => a * b,
        "mad.lo.s32" or "mad.lo.u64" => (a, b, c) => (a * b) + c,
        "neg.s32" => (a, _, _) => 0 - a,
        "mul.hi.u32" => (a, b, _) => Math.BigMul((uint)a, (uint)b) >> 32,
        "mul.wide.u32" => (a, b, _) => Math.BigMul((uint)a, (uint)b),
        "div.u32" => (a, b, _) => (uint)a / (uint)b,
        "div.s32" => (a, b, _) => (uint)((int)a / (int)b),
        "min.s32" => (a, b, _) => (uint)Math.Min((int)a, (int)b),
        "max.s32" => (a, b, _) => (uint)Math.Max((int)a, (int)b),
        "and.b32" or "and.b64" or "and.pred" => (a, b, _) => a & b,
        "or.b32" or "or.b64" or "or.pred" => (a, b, _) => a | b,
        "xor.b32" or "xor.pred" => (a, b, _) => a ^ b,
        "not.pred" => (a, _, _) => a ^ 1,
        "shl.b32" or "shl.b64" => (a, b, _) => a << (int)b,
        "shr.u32" => (a, b, _) => (uint)a >> (int)b,
        "shr.s32" => (a, b, _) => (uint)((int)a >> (int)b),
        "shr.s64" => (a, b, _) => (ulong)((long)a >> (int)b),
        "rem.s32" => (a, b, _) => (uint)((int)a % (int)b),
        "shr.u64" => (a, b, _) => a >> (int)b,
        "selp.b32" or "selp.f32" or "selp.b64" => (a, b, c) => (c & 1) != 0 ? a : b,
        "cvt.u32.u64" or "cvt.s32.s64" or "cvt.u64.u32" => (a, _, _) => (uint)a,
        "cvt.s64.s32" => (a, _, _) => (ulong)(int)a,
        "cvt.rn.f32.s32" => (a, _, _) => Bits((int)a),
        "cvt.rn.f32.s64" => (a, _, _) => Bits((long)a),
        "cvt.rzi.s32.f32" => (a, _, _) => (uint)(int)Real(a),
        "add.rn.f32" => (a, b, _) => Bits(Real(a) + Real(b)),
        "sub.rn.f32" => (a, b, _) => Bits(Real(a) - Real(b)),
        "mul.rn.f32" => (a, b, _) => Bits(Real(a) * Real(b)),
        "div.rn.f32" => (a, b, _) => Bits(Real(a) / Real(b)),
        "fma.rn.f32" => (a, b, c) => Bits(MathF.FusedMultiplyAdd(Real(a), Real(b), Real(c))),
        "sqrt.rn.f32" => (a, _, _) => Bits(MathF.Sqrt(Real(a))),
        "neg.f32" => (a, _, _) => Bits(-Real(a)),
        "abs.f32" => (a, _, _) => Bits(Math.Abs(Real(a))),
        "min.f32" => (a, b, _) => Bits(float.MinNumber(Real(a), Real(b))),
        "max.f32" => (a, b, _) => Bits(float.MaxNumber(Real(a), Real(b))),
        _ => name.Split('.') is ["setp", var test, var type] ? Comparison(test, type) : null,
    };

    /// <summary>A float test that ends in u also holds when an operand is a NaN.</summary>
    private static Func<ulong, ulong, ulong, ulong> Comparison(string test, string type)
    {
        Func<int, bool> holds = test[..2] switch
        {
            "eq" => order => order == 0,
            "ne" => order => order != 0,
            "lt" or "lo" => order => order < 0,
            "le" or "ls" => order => order <= 0,
            "gt" or "hi" => order => order > 0,
            "ge" or "hs" => order => order >= 0,
            _ => throw new InvalidOperationException($"unknown comparison {test}"),
        };
        Func<ulong, ulong, bool> compare = type switch
        {
            "s32" => (a, b) => holds(((int)a).CompareTo((int)b)),
            "u64" => (a, b) => holds(a.CompareTo(b)),
            "u32" => (a, b) => holds(((uint)a).CompareTo((uint)b)),
            "f32" => (a, b) => float.IsNaN(Real(a)) || float.IsNaN(Real(b))
                ? test.Length == 3
                : holds(Real(a).CompareTo(Real(b))),
            _ => throw new InvalidOperationException($"unknown type in a comparison: {type}"),
        };
        return (a, b, _) => compare(a, b) ? 1UL : 0;
    }

    private static float Real(ulong bits) => BitConverter.UInt32BitsToSingle((uint)bits);

    private static ulong Bits(float value) => BitConverter.SingleToUInt32Bits(value);
}
