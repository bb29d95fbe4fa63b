using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace GpuOpinion.Tests;

/// <summary>Holds the source to docs/architecture.md.</summary>
public class ArchitectureTests
{
    private static readonly string Root = FindRoot(AppContext.BaseDirectory);
    private static readonly string Library = Path.Combine(Root, "src", "GpuOpinion");

    [Fact]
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
        var compilation =
            CSharpCompilation.Create("GpuOpinion", [.. trees, CSharpSyntaxTree.ParseText(usings)], references);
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

    [Fact]
    public void AtMostEightFilesNameAModel()
    {
        bool NamesOne(SyntaxToken token) => token.IsKind(SyntaxKind.IdentifierToken)
            && Enum.GetNames<Model>().Any(model => token.Text.Contains(model, StringComparison.Ordinal));
        string[] files =
            [.. Sources().Where(tree => tree.GetRoot().DescendantTokens().Any(NamesOne)).Select(tree => tree.FilePath)];
        Assert.True(files.Length is > 0 and <= 8, string.Join('\n', files));
    }

    [Fact]
    public void LinesAreShortAndExpressionsHideNoThrowOrAssignment()
    {
        static bool IsHidden(SyntaxNode node) => node switch
        {
            ThrowExpressionSyntax => node.Parent is not (SwitchExpressionArmSyntax or ArrowExpressionClauseSyntax),
            AssignmentExpressionSyntax => node.Parent is not (ExpressionStatementSyntax or InitializerExpressionSyntax
                or ArrowExpressionClauseSyntax or ForStatementSyntax or LambdaExpressionSyntax
                or ConditionalAccessExpressionSyntax),
            _ => false,
        };
        IEnumerable<string> faults =
            from tree in Sources()
            let hidden = tree.GetRoot()
                .DescendantNodes()
                .Where(IsHidden)
                .Select(node => tree.GetLineSpan(node.Span).StartLinePosition.Line)
            let lengthy = tree.GetText().Lines.Where(line => line.Span.Length > 120).Select(line => line.LineNumber)
            from line in hidden.Union(lengthy)
            select Invariant($"{tree.FilePath}:{line + 1}");
        Assert.True(!faults.Any(), string.Join('\n', faults));
    }

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "GpuOpinion.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder));

    private static SyntaxTree[] Sources() =>
        [.. Parse(Path.Combine(Root, "src")), .. Parse(Path.Combine(Root, "kernels"))];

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
