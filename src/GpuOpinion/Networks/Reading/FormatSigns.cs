using System.Text.RegularExpressions;

namespace GpuOpinion.Networks;

internal enum NetworkFormat
{
    List,
    Gml,
    GraphMl,
    MatrixMarket,
    Gexf,
    OtherXml,
    Pajek,
    Dot,
    Json,
    Ucinet,
    Binary,
}

/// <summary>Tells a network's format by the beginning of its file.</summary>
internal static class FormatSigns
{
    private const string Comments = @"\A(?>\s*[#%].*\n)*\s*";

    private static readonly (string Pattern, NetworkFormat Format)[] Signs =
    [
        (@"\x00", NetworkFormat.Binary),
        (@"\A\s*%+\s*MatrixMarket", NetworkFormat.MatrixMarket),
        (@"\A\s*(<[?!][\s\S]*)?<(\w+:)?graphml\b", NetworkFormat.GraphMl),
        (@"\A\s*(<[?!][\s\S]*)?<gexf\b", NetworkFormat.Gexf),
        (@"\A\s*<[?!]", NetworkFormat.OtherXml),
        (Comments + @"(?>(Creator|Version)\s.*?(\n\s*|(?=graph\s*\[)))*graph\s*\[", NetworkFormat.Gml),
        (Comments + @"\*(vertices|network)\b", NetworkFormat.Pajek),
        (Comments + @"(strict\s+)?(di)?graph\b[^,\t\n{]*\s*\{", NetworkFormat.Dot),
        (@"\A\s*(\[\s*)?(\{\s*""|\[\s*["" 0-9])", NetworkFormat.Json),
        (@"\A\s*dl[\s,]+n\s*=", NetworkFormat.Ucinet),
    ];

    public static NetworkFormat Of(string head)
    {
        const RegexOptions options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;
        string lines = head.ReplaceLineEndings("\n");
        return Signs.FirstOrDefault(sign => Regex.IsMatch(lines, sign.Pattern, options)).Format;
    }
}
