using System.IO.Hashing;
using System.Text;

namespace GpuOpinion.Backends.Gpu;

/// <summary>
/// Texts that took long to make, kept between jobs in a folder of the user's own. Nothing that goes wrong here is an
/// error: an entry that cannot be read whole is missing, and one that cannot be written is made again next time.
/// </summary>
/// <param name="folder">It is made when first needed. Null keeps nothing.</param>
internal sealed class KernelCache(string? folder)
{
    /// <summary>Names the folder above the cache's own, or is "none".</summary>
    public const string Variable = "GPUOPINION_CACHE";

    /// <summary>All variants for a few devices, in about 50 MB.</summary>
    internal const int MostEntries = 256;

    private const string Ending = ".kernel";
    private const int ChecksumBytes = 16;
    private const int MostBytes = 1 << 26;

    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;

    /// <summary>The one among the user's caches, unless the environment names another place.</summary>
    public static KernelCache OfUser => Environment.GetEnvironmentVariable(Variable) switch
    {
        "none" => new(null),
        { Length: > 0 } named => new(Path.Combine(named, "kernels")),
        _ => new(UsersCaches() is { } caches ? Path.Combine(caches, "gpuopinion", "kernels") : null),
    };

    /// <summary>Whether what a job writes will be there for the next. Finding out makes the folder.</summary>
    public bool Keeps => Attempt(() => Replace(null, []));

    /// <summary>Null if there is no whole entry.</summary>
    public string? Read(string key)
    {
        byte[] bytes = [];
        bool Load()
        {
            var file = new FileInfo(PathOf(key));
            bytes = IsOwn() && file.Exists && file.Length is > ChecksumBytes and < MostBytes
                ? File.ReadAllBytes(file.FullName)
                : [];
            return bytes.Length > ChecksumBytes;
        }

        if (!Attempt(Load))
        {
            return null;
        }

        ReadOnlySpan<byte> text = bytes.AsSpan(ChecksumBytes);
        return bytes.AsSpan().StartsWith(Checksum(key, text)) ? Encoding.UTF8.GetString(text) : null;
    }

    public void Write(string key, string text)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        Attempt(() => Replace(PathOf(key), [.. Checksum(key, bytes), .. bytes]) && DropOldest());
    }

    private static string? UsersCaches()
    {
        const Environment.SpecialFolderOption unverified = Environment.SpecialFolderOption.DoNotVerify;
        string home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile, unverified);
        string caches = OperatingSystem.IsWindows()
            ? Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, unverified)
            : Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { } named && Path.IsPathRooted(named) ? named
            : Path.Combine(home, OperatingSystem.IsMacOS() ? "Library/Caches" : ".cache");
        return Path.IsPathRooted(caches) ? caches : null;
    }

    /// <summary>It covers the key, so an entry under another's name fails it.</summary>
    private static byte[] Checksum(string key, ReadOnlySpan<byte> text)
    {
        var hash = new XxHash128();
        hash.Append(Encoding.UTF8.GetBytes(key));
        hash.Append(text);
        return hash.GetCurrentHash();
    }

    private bool Attempt(Func<bool> work)
    {
        try
        {
            return folder is not null && work();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private string PathOf(string key) => Path.Combine(folder!, Convert.ToHexStringLower(Checksum(key, [])) + Ending);

    /// <summary>Entries are code. A folder that only its owner may enter is ours if we can read it.</summary>
    private bool IsOwn() => Directory.Exists(folder)
        && (OperatingSystem.IsWindows() || (File.GetUnixFileMode(folder) & ~(OwnerOnly | UnixFileMode.SetGroup)) == 0);

    /// <summary>Writes a draft first, so that no reader sees a part. Without a path, it stops there.</summary>
    private bool Replace(string? path, byte[] bytes)
    {
        _ = OperatingSystem.IsWindows()
            ? Directory.CreateDirectory(folder!)
            : Directory.CreateDirectory(folder!, OwnerOnly);
        if (!IsOwn())
        {
            return false;
        }

        string draft = Path.Combine(folder!, Path.GetRandomFileName() + Ending);
        try
        {
            File.WriteAllBytes(draft, bytes);
            if (path is not null)
            {
                File.Move(draft, path, overwrite: true);
            }

            return true;
        }
        finally
        {
            File.Delete(draft);
        }
    }

    /// <summary>Those of earlier versions go this way, and drafts that a killed job left.</summary>
    private bool DropOldest()
    {
        IEnumerable<FileInfo> entries = new DirectoryInfo(folder!).EnumerateFiles("*" + Ending);
        foreach (FileInfo old in entries.OrderByDescending(entry => entry.LastWriteTimeUtc).Skip(MostEntries))
        {
            old.Delete();
        }

        return true;
    }
}
