using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace GpuOpinion.Tests;

/// <summary>Holds the library to the direction of its folders in docs/architecture.md.</summary>
public class ArchitectureTests
{
    private static readonly string Root = FindRoot(AppContext.BaseDirectory);
    private static readonly string Library = Path.Combine(Root, "src", "GpuOpinion");

    [Fact]
    [Trait("Length", "Long")]
    public void EachFolderUsesOnlyThoseAboveItInTheManualsTable()
    {
        string manual = File.ReadAllText(Path.Combine(Root, "docs", "architecture.md"));
        string[] order =
            ["", .. Regex.Matches(manual, @"(?m)^\| `src/GpuOpinion/(\w+)`").Select(match => match.Groups[1].Value)];
        SyntaxTree[] trees = Parse(Library);
        Assert.Equal(order.Order(), trees.Select(FolderOf).Distinct().Order());

        const string usings = "global using System; global using System.IO; global using System.Linq; "
            + "global using System.Collections.Generic; global using System.Threading; "
            + "global using static System.FormattableString;";
        IEnumerable<MetadataReference> references = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES"))
            .Split(Path.PathSeparator)
            .Where(path => Path.GetFileName(path) != "GpuOpinion.dll")
            .Select(path => MetadataReference.CreateFromFile(path));
        SyntaxTree imports = CSharpSyntaxTree.ParseText(usings);
        var compilation = CSharpCompilation.Create("GpuOpinion", [.. trees, imports], references);
        (string User, int Rise, string Used)[] uses =
        [
            .. from tree in trees
               let model = compilation.GetSemanticModel(tree)
               from name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
               let symbol = model.GetSymbolInfo(name).Symbol
               where symbol is not (null or INamespaceSymbol) && symbol.Locations.Any(place => place.IsInSource)
               let home = symbol.Locations.Min(place => Array.IndexOf(order, FolderOf(place.SourceTree)))
               select (Path.GetFileName(tree.FilePath), home - Array.IndexOf(order, FolderOf(tree)), symbol.Name),
        ];
        Assert.Contains(("Engine.cs", "Plan"), uses.Where(use => use.Rise < 0).Select(use => (use.User, use.Used)));
        Assert.Empty(uses.Where(use => use.Rise > 0).Distinct());
    }

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "GpuOpinion.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder));

    private static SyntaxTree[] Parse(string folder) =>
    [
        .. Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories)
            .Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path), path: path)),
    ];

    private static string FolderOf(SyntaxTree tree) =>
        Path.GetRelativePath(Library, tree.FilePath).Split(Path.DirectorySeparatorChar) is [var folder, _, ..]
            ? folder
            : "";
}
