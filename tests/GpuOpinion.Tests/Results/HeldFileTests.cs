using GpuOpinion.Backends.Cpu;
using GpuOpinion.Results;

namespace GpuOpinion.Tests;

/// <summary>A folder in a file's place makes replacing it fail, as a virus scanner does on Windows.</summary>
public class HeldFileTests : Scratch
{
    [Fact]
    public void AWriteWaitsForAFileThatIsHeldBriefly()
    {
        using var workspace = new Workspace(Out("a"), JobFiles.Of(Tiny));
        Directory.CreateDirectory(At("a/summary.json"));
        var release = new Thread(() =>
        {
            Thread.Sleep(100);
            Directory.Delete(At("a/summary.json"));
        });
        workspace.Write("summary.json", stream =>
        {
            stream.Write("whole"u8);
            release.Start();
        });
        release.Join();
        Assert.Equal("whole", Read("a/summary.json"));
    }

    [Fact]
    public void FailingToRewriteTheProgressDoesNotEndAJob()
    {
        string note = At("a/unfinished.json");
        void Hold(int run, int step)
        {
            if (run == 1 && step == 0)
            {
                // Long enough for the rows to be synced, and the note rewritten, more than once.
                File.Delete(note);
                Directory.CreateDirectory(note);
                Thread.Sleep(2.5 * RunsFile.SyncInterval);
                Directory.Delete(note);
            }
        }

        using var engine = new Engine(new Tripwire(new CpuBackend(1), Hold));
        ResultFolder.Run(engine, Tiny, Out("a"));
        Assert.Equal(Simulate(Tiny).Votes, ResultFolder.Read(At("a")).Votes);
    }
}
