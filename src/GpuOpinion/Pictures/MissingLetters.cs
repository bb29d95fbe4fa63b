using System.Text;
using System.Text.RegularExpressions;
using GpuOpinion.Input;

namespace GpuOpinion.Pictures;

/// <summary>
/// The letters of users' names that the font lacks. Skia writes an SVG from glyphs, and would lose them. So it draws
/// each as two letters that the figure does not use, and those are put right afterwards.
/// </summary>
internal sealed partial class MissingLetters
{
    /// <summary>The longest name that fits under an axis.</summary>
    private const int LongestName = 20;

    private readonly Figure figure;
    private readonly Dictionary<Rune, string> codes = [];

    public MissingLetters(Figure figure)
    {
        this.figure = figure;
        string[] texts = [.. figure.Panels.SelectMany(TextsOf).Where(text => !Ascii.IsValid(text))];
        HashSet<Rune> used = [.. string.Concat(texts).EnumerateRunes()];
        Rune[] missing = [.. used.Where(letter => !EmbeddedFont.Has(letter))];
        if (missing.Length == 0)
        {
            return;
        }

        // Accented Latin letters are in no number or label of ours.
        Rune[] spare = [.. Enumerable.Range(0xC0, 0xC0).Select(code => new Rune(code)).Where(IsSpare)];
        bool IsSpare(Rune letter) => Rune.IsLetter(letter) && !used.Contains(letter) && EmbeddedFont.Has(letter);
        codes = missing.Zip(spare.SelectMany(_ => spare, (first, second) => $"{first}{second}")).ToDictionary();
        Texts = [.. texts.Where(text => text.EnumerateRunes().Any(missing.Contains)).Distinct()];
    }

    /// <summary>The texts that have such letters.</summary>
    public string[] Texts { get; } = [];

    /// <summary>For a PNG.</summary>
    public Figure WithQuestionMarks => Rewritten(_ => "?");

    /// <summary>For an SVG, which <see cref="Restored"/> then takes.</summary>
    public Figure WithCodes => Rewritten(code => code);

    /// <summary>The markup with the true letters. A viewer places those, since it alone knows their widths.</summary>
    public string Restored(string markup)
    {
        Dictionary<string, string> letters = codes.ToDictionary(pair => pair.Value, pair => pair.Key.ToString());
        string Decoded(string text) => Regex.Replace(text, string.Join('|', letters.Keys), code => letters[code.Value]);
        string Placed(string text) => Decoded(text) == text ? text : LaterPlaces().Replace(Decoded(text), "$1");
        return letters.Count == 0 ? markup : TextElement().Replace(markup, text => Placed(text.Value));
    }

    private static string Shortened(string name) =>
        Text.Printable(name.Length > LongestName ? name[..(LongestName - 1)] + "…" : name);

    private static IEnumerable<string> TextsOf(Panel panel) =>
    [
        .. ((string[])[panel.Title, panel.XLabel, panel.YLabel]).Select(Text.Printable),
        .. panel.XNames.Concat(panel.Series.SelectMany(series => series.Names)).Select(Shortened),
        .. panel.Series.Select(series => Text.Printable(series.Label)),
    ];

    [GeneratedRegex("<text [^>]*>[^<]*</text>")]
    private static partial Regex TextElement();

    [GeneratedRegex("( [xy]=\"[^,\"]*),[^\"]*")]
    private static partial Regex LaterPlaces();

    private Figure Rewritten(Func<string, string> shown)
    {
        string Of(string text) => string.Concat(Text.Printable(text).EnumerateRunes()
            .Select(letter => codes.TryGetValue(letter, out string? code) ? shown(code) : letter.ToString()));
        string[] Names(IEnumerable<string> names) => [.. names.Select(name => Of(Shortened(name)))];
        Panel Drawable(Panel panel) => panel with
        {
            Title = Of(panel.Title),
            XLabel = Of(panel.XLabel),
            YLabel = Of(panel.YLabel),
            XNames = Names(panel.XNames),
            Series =
            [
                .. panel.Series.Select(series => series with { Label = Of(series.Label), Names = Names(series.Names) }),
            ],
        };
        return figure with { Panels = [.. figure.Panels.Select(Drawable)] };
    }
}
