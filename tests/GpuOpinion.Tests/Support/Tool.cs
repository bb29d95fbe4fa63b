using System.Diagnostics;
using System.Text.Json.Nodes;

namespace GpuOpinion.Tests;

internal sealed record Outcome(int Code, string Out, string Error)
{
    public JsonNode Json => JsonNode.Parse(Expect(0).Out);

    public Outcome Expect(int code, params string[] mentions)
    {
        Assert.True(Code == code, $"exit code {Code}, not {code}:\n{Error}");
        Assert.All(mentions, mention => Assert.Contains(mention, Error, StringComparison.Ordinal));
        return this;
    }
}

/// <summary>The real tool, in a process of its own.</summary>
internal sealed class Tool : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private readonly Process process;
    private readonly Task<string> output, error;

    /// <summary>
    /// Starts it. Leading words of the form NAME=value set its environment, and a shell may run some commands first.
    /// </summary>
    public Tool(string folder, string line, string shell = null)
    {
        string[] words = line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        string[] settings = [.. words.TakeWhile(word => word.Contains('='))];
        string[] command =
            ["dotnet", Path.Combine(AppContext.BaseDirectory, "GpuOpinion.Cli.dll"), .. words[settings.Length..]];
        command = shell is null ? command : ["bash", "-c", shell + "; exec \"$@\"", "bash", .. command];
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = System.Text.Encoding.UTF8,
            StandardErrorEncoding = System.Text.Encoding.UTF8,
        };
        start.Environment["GPUOPINION_CACHE"] = Path.Combine(AppContext.BaseDirectory, "cache");
        Array.ForEach(settings, setting => start.Environment[setting.Split('=')[0]] = setting.Split('=', 2)[1]);
        process = Process.Start(start);
        (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
    }

    public static Outcome Run(string folder, string line, string shell = null)
    {
        using var tool = new Tool(folder, line, shell);
        return tool.Finish();
    }

    /// <summary>Runs some other program, and says whether it exists and succeeded.</summary>
    public static bool Succeeds(string program, params string[] arguments)
    {
        try
        {
            using var other = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardError = true });
            other.StandardError.ReadToEnd();
            other.WaitForExit();
            return other.ExitCode == 0;
        }
        catch (System.ComponentModel.Win32Exception)
        {
            return false;
        }
    }

    public void WaitUntil(Func<bool> condition)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(5))
        {
            bool isOver = process.HasExited || clock.Elapsed > Patience;
            Assert.False(isOver, "the tool ended, or hung, before the awaited moment");
        }
    }

    /// <summary>Sends signals in turn. Only the first must find the process alive.</summary>
    public void Signal(params string[] signals) =>
        Assert.True(
            Succeeds(
                "bash",
                "-c",
                Invariant($"kill -{signals[0]} {process.Id} && for s in {string.Join(' ', signals[1..])}; ")
                    + Invariant($"do kill -$s {process.Id} || true; done")));

    public Outcome Finish()
    {
        Assert.True(process.WaitForExit(Patience), "the tool hung");
        return new Outcome(process.ExitCode, output.Result, error.Result);
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.Dispose();
    }
}
