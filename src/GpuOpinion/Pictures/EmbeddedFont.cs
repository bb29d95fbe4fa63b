using System.Text;
using ScottPlot;
using SkiaSharp;

namespace GpuOpinion.Pictures;

/// <summary>The font that travels with the library, so that a machine without fonts draws the same labels.</summary>
internal sealed class EmbeddedFont : IFontResolver
{
    /// <summary>The family that SVG files name.</summary>
    public const string Family = "DejaVu Sans";

    private static readonly EmbeddedFont Only = new();

    private readonly SKTypeface typeface;

    private EmbeddedFont()
    {
        using Stream stream = typeof(EmbeddedFont).Assembly.GetManifestResourceStream("font")!;
        using var data = SKData.Create(stream);
        typeface = SKTypeface.FromData(data);
    }

    /// <summary>A name of our own, so that a host program's plots keep their fonts.</summary>
    public static string Name { get; } = Register("GpuOpinion Sans");

    /// <summary>Whether it can draw a letter.</summary>
    public static bool Has(Rune letter)
    {
        using var font = new SKFont(Only.typeface);
        return font.ContainsGlyph(letter.Value);
    }

    public SKTypeface? CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing width) =>
        fontName == Name ? typeface : null;

    public SKTypeface? CreateTypeface(string fontName, bool bold, bool italic) => fontName == Name ? typeface : null;

    private static string Register(string name)
    {
        Fonts.FontResolvers.Insert(0, Only);
        return name;
    }
}
