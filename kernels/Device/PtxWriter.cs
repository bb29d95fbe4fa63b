using ILGPU.Backends.PTX;
using ILGPU.IR.Values;
using ILGPU.Runtime.Cuda;
using Hardware = ILGPU.Backends.RegisterAllocator<ILGPU.Backends.PTX.PTXRegisterKind>.HardwareRegister;
using Register = ILGPU.Backends.RegisterAllocator<ILGPU.Backends.PTX.PTXRegisterKind>.PrimitiveRegister;

namespace GpuOpinion.Kernels;

/// <summary>Writes the PTX for a call of one of the operations of <see cref="Exact"/>.</summary>
internal sealed class PtxWriter(PTXBackend backend, PTXCodeGenerator generator)
{
    private const long LastLane = 31;
    private const long AllLanes = 0xFFFFFFFF;

    public void Write(string operation, string instruction, MethodCall call)
    {
        Register[] result = call.Type.IsVoidType ? [] : [generator.AllocateHardware(call)];
        Register[] operands = [.. result, .. call.Nodes.ToArray().Select(node => generator.LoadPrimitive(node))];
        switch (operation)
        {
            case nameof(Exact.FromLane):
                Line(instruction, operands, LastLane, AllLanes);
                break;
            case nameof(Exact.WarpSum) when backend.Architecture >= CudaArchitecture.SM_80:
                Line(instruction, operands, AllLanes);
                break;
            case nameof(Exact.WarpSum):
                SumByShuffles(operands[0], operands[1]);
                break;
            case nameof(Exact.ReadOnly):
                LoadGlobal(instruction, operands[0], operands[1]);
                break;
            default:
                Line(instruction, operands);
                break;
        }
    }

    private void SumByShuffles(Register sum, Register part)
    {
        Hardware other = generator.AllocateRegister(sum.Description);
        Line("mov.b32", [sum, part]);
        for (int distance = 16; distance > 0; distance >>= 1)
        {
            Line("shfl.sync.bfly.b32", [other, sum], distance, LastLane, AllLanes);
            Line("add.u32", [sum, sum, other]);
        }
    }

    private void LoadGlobal(string instruction, Register value, Register address)
    {
        Hardware global = generator.AllocateRegister(address.Description);
        Line("cvta.to.global.u64", [global, address]);
        using PTXCodeGenerator.CommandEmitter load = generator.BeginCommand(instruction);
        load.AppendArgument(value);
        load.AppendArgumentValue(global);
    }

    private void Line(string instruction, Register[] registers, params long[] constants)
    {
        using PTXCodeGenerator.CommandEmitter command = generator.BeginCommand(instruction);
        foreach (Register register in registers)
        {
            command.AppendArgument(register);
        }

        foreach (long constant in constants)
        {
            command.AppendConstant(constant);
        }
    }
}
