#nullable enable
using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Microsoft.Build.Framework;

/// <summary>
/// Writes the notices of the packages that some files come from. It fails unless each package names a copyright holder,
/// and either names its licence or carries its text.
/// </summary>
public sealed class GatherNotices : Microsoft.Build.Utilities.Task
{
    private static readonly Regex NoticeName = new(
        @"^(licen[cs]e|copying|notice|third-?party-?notice)[^.]*(\.txt|\.md)?$", RegexOptions.IgnoreCase);

    /// <summary>Each different text once, since related packages carry the same long ones.</summary>
    private readonly List<string> texts = new();

    /// <summary>The redistributed files, each within its restored package.</summary>
    [Required]
    public ITaskItem[] Files { get; set; } = Array.Empty<ITaskItem>();

    [Required]
    public string FontLicence { get; set; } = "";

    [Required]
    public string Destination { get; set; } = "";

    public override bool Execute()
    {
        var page = new StringBuilder("GpuOpinion is distributed with the following works of others.\n");
        page.Append("The numbered texts that their packages carry follow this list.\n\n");
        foreach (string manifest in Files.Select(ManifestOf).OfType<string>().Distinct().OrderBy(Path.GetFileName))
        {
            page.Append(Entry(manifest)).Append('\n');
        }

        page.Append("DejaVu Sans, the font of the pictures\n").Append(Citation(FontLicence));
        for (int i = 0; i < texts.Count; i++)
        {
            page.Append($"\n{new string('=', 36)} Text {i + 1} {new string('=', 36)}\n\n{texts[i]}\n");
        }

        File.WriteAllText(Destination, page.ToString());
        return !Log.HasLoggedErrors;
    }

    private string? ManifestOf(ITaskItem file)
    {
        for (var folder = new FileInfo(file.ItemSpec).Directory; folder is not null; folder = folder.Parent)
        {
            if (folder.GetFiles("*.nuspec").FirstOrDefault() is { } manifest)
            {
                return manifest.FullName;
            }
        }

        Log.LogError($"{file.ItemSpec} is in no restored package, so it has no entry in the third-party notices.");
        return null;
    }

    private string Entry(string manifest)
    {
        XElement[] fields = XDocument.Load(manifest).Root!.Elements().First().Elements().ToArray();
        XElement? Element(string key) => fields.FirstOrDefault(field => field.Name.LocalName == key);
        string Field(string key) => Element(key)?.Value.Trim() ?? "";

        string folder = Path.GetDirectoryName(manifest)!;
        bool isFile = Element("license")?.Attribute("type")?.Value == "file";
        string[] declared =
            isFile ? new[] { Path.Combine(folder, Field("license").Replace('\\', '/')) } : new string[0];
        string[] carried = Directory.GetFiles(folder, "*", SearchOption.AllDirectories)
            .Where(path => NoticeName.IsMatch(Path.GetFileName(path)))
            .Union(declared.Where(File.Exists))
            .OrderBy(path => path, StringComparer.Ordinal)
            .ToArray();
        string name = $"{Field("id")} {Field("version")}";
        bool hasLicence = isFile ? declared.All(File.Exists) : Field("license").Length > 0;
        if (!hasLicence || (Field("copyright") + Field("authors")).Length == 0)
        {
            Log.LogError(
                $"{name} states no licence or no copyright holder, so it has no entry in the third-party notices.");
        }

        string licence = isFile
            ? $"in its {Field("license")}"
            : $"{Field("license")}; read it at https://licenses.nuget.org/{Uri.EscapeDataString(Field("license"))}";
        return $"{name}\n"
            + $"  Copyright: {(Field("copyright").Length > 0 ? Field("copyright") : Field("authors"))}\n"
            + $"  Authors: {Field("authors")}\n"
            + $"  Licence: {licence}\n"
            + (Field("projectUrl").Length > 0 ? $"  Project: {Field("projectUrl")}\n" : "")
            + (carried.Length == 0 ? "  Its package carries no text.\n" : string.Concat(carried.Select(Citation)));
    }

    private string Citation(string path)
    {
        string text = File.ReadAllText(path).Replace("\r\n", "\n").TrimEnd();
        if (!texts.Contains(text))
        {
            texts.Add(text);
        }

        return $"  {Path.GetFileName(path)}: text {texts.IndexOf(text) + 1}\n";
    }
}
