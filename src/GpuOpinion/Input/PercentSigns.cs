namespace GpuOpinion.Input;

/// <summary>
/// Refuses a column in which only some numbers have a percent sign, since 40% and 60 differ by 150 times.
/// </summary>
internal sealed class PercentSigns(Table table, string what)
{
    private bool? signed;

    public void Require(string cell, int line)
    {
        signed ??= cell.EndsWith('%');
        if (signed != cell.EndsWith('%'))
        {
            throw table.Fault(line, $"some {what} have a percent sign and some do not. Give it to all or to none.");
        }
    }
}
