using System.Globalization;
using System.Text.RegularExpressions;

namespace GpuOpinion.KernelCheck.Ptx;

/// <summary>
/// One instruction. Every operand is a slot in a thread's registers, where constants and addresses of symbols live too.
/// </summary>
internal sealed record Instruction(string Name, int[] Operands, int Offset, int Guard, bool GuardValue, string? Label)
{
    /// <summary>The arithmetic, or null for an instruction that touches memory, control or other threads.</summary>
    public Func<ulong, ulong, ulong, ulong>? Compute { get; } = PtxArithmetic.Find(Name);
}

/// <summary>The entry point of a module, in the subset of PTX that ILGPU emits for these kernels.</summary>
internal sealed class PtxKernel
{
    /// <summary>Where dynamic shared memory lies: beyond any static array.</summary>
    public const int DynamicStart = 1 << 16;

    private readonly Dictionary<string, int> slots = [];
    private readonly Dictionary<string, ulong> symbols = new() { ["__dyn_shared_alloca"] = DynamicStart };

    public List<Instruction> Code { get; } = [];

    public Dictionary<string, int> Labels { get; } = [];

    /// <summary>A thread's registers at its start. Those that are no constant hold a NaN.</summary>
    public List<ulong> Registers { get; } = [];

    /// <summary>Where each shared array lies. Gaps between them make an overrun a fault.</summary>
    public List<(int Start, int Length)> SharedArrays { get; } = [];

    public int SharedBytes => SharedArrays.Sum(array => array.Length);

    public int ParameterBytes { get; private set; }

    public static PtxKernel Parse(string ptx)
    {
        PtxAudit.Require(ptx);
        string entry = ptx[ptx.IndexOf(".entry", StringComparison.Ordinal)..];
        var kernel = new PtxKernel();
        foreach (string line in entry[..entry.IndexOf("\n}", StringComparison.Ordinal)].Split('\n').Skip(1))
        {
            kernel.Add(line.Split("//")[0].Trim().TrimEnd(';', ','));
        }

        return kernel;
    }

    public int Slot(string operand)
    {
        if (!slots.TryGetValue(operand, out int slot))
        {
            slots[operand] = slot = Registers.Count;
            Registers.Add(
                operand[0] == '%' ? ulong.MaxValue
                : symbols.TryGetValue(operand, out ulong address) ? address
                : operand.StartsWith("0f", StringComparison.Ordinal) ? Convert.ToUInt64(operand[2..], 16)
                : operand == "WARP_SZ" ? PtxGroup.WarpSize
                : (ulong)Int128.Parse(operand, CultureInfo.InvariantCulture));
        }

        return slot;
    }

    private void Add(string line)
    {
        if (Regex.Match(line, @"^\.(param|shared) \.align (\d+) \.b8 (\w+)\[(\d+)\]$") is { Success: true } array)
        {
            int align = int.Parse(array.Groups[2].Value, null);
            int length = int.Parse(array.Groups[4].Value, null);
            if (array.Groups[1].Value == "param")
            {
                ParameterBytes = ((ParameterBytes + align - 1) / align * align) + length;
                symbols[array.Groups[3].Value] = (ulong)(ParameterBytes - length);
            }
            else
            {
                SharedArrays.Add((SharedBytes + (256 * (SharedArrays.Count + 1)), length));
                symbols[array.Groups[3].Value] = (ulong)SharedArrays[^1].Start;
            }
        }
        else if (line.EndsWith(':'))
        {
            Labels[line[..^1]] = Code.Count;
        }
        else if (line.Length > 1 && line[0] != '.')
        {
            Match parts = Regex.Match(line, @"^(?:@(!?)(%\w+)\s+)?(\S+)\s*(.*)$");
            string name = parts.Groups[3].Value;
            const StringSplitOptions bare = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
            string[] operands = parts.Groups[4].Value.Split([',', '[', ']', '{', '}'], bare);
            bool branch = name.StartsWith("bra", StringComparison.Ordinal);
            Code.Add(new Instruction(
                name,
                branch ? [] : [.. operands.Select(operand => Slot(operand.Split('+')[0]))],
                operands.Where(operand => operand.Contains('+')).Sum(operand => int.Parse(operand.Split('+')[1], null)),
                parts.Groups[2].Success ? Slot(parts.Groups[2].Value) : -1,
                parts.Groups[1].Length == 0,
                branch ? operands[0] : null));
        }
    }
}
