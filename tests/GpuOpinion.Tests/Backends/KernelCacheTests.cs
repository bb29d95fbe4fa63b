using GpuOpinion.Backends.Gpu;

namespace GpuOpinion.Tests;

public class KernelCacheTests : Scratch
{
    private KernelCache Cache => new(At("kernels"));

    private string[] Entries => Directory.GetFiles(At("kernels"));

    [Fact]
    public void ATextComesBackUnderItsOwnKeyAlone()
    {
        Cache.Write("a", "première\n");
        Assert.Equal("première\n", Cache.Read("a"));
        Assert.Null(Cache.Read("b"));
        Assert.True(Cache.Keeps);
        Assert.Single(Entries);
    }

    [Fact]
    public void ADamagedEntryIsMissingUntilItIsWrittenAgain()
    {
        Cache.Write("a", "some code");
        string path = Entries.Single();
        byte[] whole = File.ReadAllBytes(path);
        for (int i = 0; i < whole.Length; i++)
        {
            File.WriteAllBytes(path, [.. whole[..i], (byte)(whole[i] ^ 1), .. whole[(i + 1)..]]);
            Assert.Null(Cache.Read("a"));
            File.WriteAllBytes(path, whole[..i]);
            Assert.Null(Cache.Read("a"));
        }

        Cache.Write("a", "some code");
        Assert.Equal("some code", Cache.Read("a"));
    }

    [Fact]
    public void AnEntryUnderAnothersNameIsMissing()
    {
        Cache.Write("a", "first");
        string first = Entries.Single();
        Cache.Write("b", "second");
        File.Copy(first, Entries.Single(path => path != first), overwrite: true);
        Assert.Null(Cache.Read("b"));
    }

    [Fact]
    public void APlaceThatCannotBeWrittenKeepsNothingAndFailsNothing()
    {
        KernelCache[] caches = [new(Path.Combine(Write("file", ""), "kernels")), new(null)];
        foreach (KernelCache cache in caches)
        {
            cache.Write("a", "some code");
            Assert.Null(cache.Read("a"));
            Assert.False(cache.Keeps);
        }
    }

    [SkippableFact]
    public void AFolderThatOthersMayEnterIsNotTrusted()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows has no such modes.");
        Cache.Write("a", "some code");
        Assert.True(Tool.Succeeds("chmod", "o+wx", At("kernels")));
        Assert.Null(Cache.Read("a"));
        Assert.False(Cache.Keeps);
    }

    [Fact]
    public void JobsThatRaceSeeAWholeEntryOrNone()
    {
        string[] texts = [.. "abcd".Select(letter => new string(letter, 100_000))];
        Parallel.For(0, 200, i =>
        {
            Cache.Write("a", texts[i % texts.Length]);
            Assert.Contains(Cache.Read("a"), texts.Append(null));
        });
        Assert.Contains(Cache.Read("a"), texts);
        Assert.Single(Entries);
    }

    [Fact]
    public void TheOldestEntriesMakeRoom()
    {
        Cache.Write("old", "code");
        File.SetLastWriteTimeUtc(Entries.Single(), DateTime.UtcNow.AddDays(-1));
        for (int i = 0; i < KernelCache.MostEntries; i++)
        {
            Cache.Write($"new {i}", "code");
        }

        Assert.Null(Cache.Read("old"));
        Assert.Equal(KernelCache.MostEntries, Entries.Length);
    }
}
