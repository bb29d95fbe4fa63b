using System.Diagnostics;
using GpuOpinion.Input;

namespace GpuOpinion.Cli;

/// <summary>
/// Standard error: notes, warnings, and progress as a bar on a terminal or as sparse plain lines in a log.
/// </summary>
internal sealed class Terminal : IProgress<RunProgress>
{
    private const int BarCells = 24;

    private readonly bool interactive =
        !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    /// <summary>The seconds between plain lines, for a program that shows the progress itself.</summary>
    private readonly double? period =
        Numbers.TryReal(Environment.GetEnvironmentVariable("GPUOPINION_PROGRESS") ?? "", out double asked)
            ? asked
            : null;

    private readonly Stopwatch clock = new();
    private double firstFraction, nextShown;
    private int barLength;

    public void Report(RunProgress value)
    {
        // The pace is taken from after the first moments, in which a resumed job races through what it finds done.
        if (!clock.IsRunning || clock.Elapsed.TotalSeconds < 0.05)
        {
            clock.Start();
            firstFraction = value.Fraction;
        }

        double seconds = clock.Elapsed.TotalSeconds;
        double gained = value.Fraction - firstFraction;
        if (seconds < Math.Max(nextShown, interactive ? 0.1 : period ?? 2) || value.Fraction >= 1)
        {
            return;
        }

        string left = gained > 0 ? $"{Duration(seconds * (1 - value.Fraction) / gained)} left" : "starting";
        string status = Invariant($"{Math.Floor(100 * value.Fraction),3}%  {left}  {value.Stage}");
        if (interactive)
        {
            int filled = (int)(BarCells * value.Fraction);
            string bar = $"{new string('█', filled)}{new string('░', BarCells - filled)} {status}".PadRight(barLength);
            bar = bar[..Math.Min(bar.Length, Console.WindowWidth > 1 ? Console.WindowWidth - 1 : 79)];
            Write("\r" + bar);
            (barLength, nextShown) = (bar.Length, seconds + 0.09);
        }
        else
        {
            Write(status.TrimStart() + Environment.NewLine);
            nextShown = seconds + (period ?? Math.Clamp(seconds / 2, 5, 300));
        }
    }

    public void Note(string line)
    {
        ClearBar();
        Write(Text.Printable(line) + Environment.NewLine);
    }

    public void Warn(string warning) => Note("warning: " + warning);

    public void Warn(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            Warn(warning);
        }
    }

    public int Fail(int exitCode, string line)
    {
        Note(line);
        return exitCode;
    }

    public void ClearBar()
    {
        if (barLength > 0)
        {
            Write($"\r{new string(' ', barLength)}\r");
            barLength = 0;
        }
    }

    private static void Write(string text)
    {
        try
        {
            Console.Error.Write(text);
        }
        catch (IOException)
        {
            // The terminal has closed, and the job must still save its work.
        }
    }

    private static string Duration(double seconds) => seconds switch
    {
        < 90 => Invariant($"{Math.Ceiling(seconds)} s"),
        < 5400 => Invariant($"{seconds / 60:0} min"),
        _ => Invariant($"{seconds / 3600:0.#} h"),
    };
}
