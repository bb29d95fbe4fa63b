using System.Net;
using System.Text;
using GpuOpinion.Input;

namespace GpuOpinion.Papers;

/// <summary>The claims and figures as one HTML page that needs no other file.</summary>
internal static class PaperPage
{
    private const string Style = """
        body { font: 16px/1.5 system-ui, sans-serif; color: #1a1a1a; background: #fff; }
        body { max-width: 75rem; margin: 2rem auto; padding: 0 1rem; }
        table { border-collapse: collapse; width: 100%; font-size: 0.92rem; }
        th, td { text-align: left; vertical-align: top; padding: 0.35rem 0.6rem; border-bottom: 1px solid #ddd; }
        td:nth-child(n+3) { white-space: nowrap; font-variant-numeric: tabular-nums; }
        .wide { overflow-x: auto; }
        .agrees { color: #00664a; } .disagrees { color: #b03a00; font-weight: bold; } .undecided { color: #666; }
        .note { background: #fff4d6; padding: 0.6rem 1rem; }
        figure { margin: 1.5rem 0; } img { max-width: 100%; } figcaption { color: #555; font-size: 0.92rem; }
        """;

    /// <summary>The page, with each figure's PNG by its name; a figure without one is left out.</summary>
    public static string Of(
        IReadOnlyList<Section> sections, IReadOnlyDictionary<string, byte[]?> pictures, string provenance, bool quick)
    {
        Claim[] theirs = [.. sections.SelectMany(section => section.Claims).Where(claim => !claim.IsOurs)];
        int Count(Verdict verdict) => theirs.Count(claim => claim.Verdict == verdict);
        var page = new StringBuilder(Invariant($"""
            <!DOCTYPE html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>Cristiani and Tosin's numerical results, measured</title>
            <style>
            {Style}
            </style>
            <h1>Cristiani and Tosin's numerical results, measured</h1>
            <p>Section 6 of E. Cristiani and A. Tosin, <i>Reducing complexity of multiagent systems with symmetry
            breaking: an application to opinion dynamics with polls</i>, arXiv:1706.03115. {Escape(provenance)}</p>
            <p>Of the paper's {theirs.Length} claims, <b>{Count(Verdict.Agrees)} agree, {Count(Verdict.Disagrees)}
            disagree and {Count(Verdict.Undecided)} are undecided</b>. The claims are in our words, and the allowed
            values are our reading of them. Intervals are at 95%. A claim is undecided when its interval reaches to both
            sides of a bound; a claim about θ agrees when its interval meets the allowed values.</p>

            """));
        if (quick)
        {
            page.Append(
                Invariant($"<p class=\"note\">This is a quick pass with 1/{PaperEnsembles.QuickDivisor} of the runs. ")
                    + "Its verdicts are noisy.</p>\n");
        }

        if (Count(Verdict.Disagrees) > 0)
        {
            page.Append("<h2>Disagreements</h2>\n")
                .Append(Table(theirs.Where(claim => claim.Verdict == Verdict.Disagrees)));
        }

        foreach (Section section in sections)
        {
            page.Append(Invariant($"<h2>{Escape(section.Title)}</h2>\n<p>{Escape(section.Method)}</p>\n"))
                .Append(Table(section.Claims));
            foreach ((Pictures.Figure figure, string caption) in section.Figures)
            {
                string image = pictures[figure.Name] is { } png
                    ? $"<img alt=\"{Escape(caption)}\" src=\"data:image/png;base64,{Convert.ToBase64String(png)}\">"
                    : "";
                page.Append(
                    Invariant($"<figure>{image}<figcaption>{Escape(caption)} Data: ")
                        + Invariant($"{figure.Name}.csv.</figcaption></figure>\n"));
            }
        }

        return page.Append("</html>\n").ToString();
    }

    private static string Escape(string text) => WebUtility.HtmlEncode(text);

    private static string Table(IEnumerable<Claim> claims) =>
        "<div class=\"wide\"><table>\n"
        + "<tr><th>Claim</th><th>Measure</th><th>Allowed</th><th>Measured</th><th>Verdict</th></tr>\n"
        + string.Concat(claims.Select(claim =>
            $"<tr><td>{(claim.IsOurs ? "<b>Ours.</b> " : "")}{Escape(claim.Statement)}</td>"
            + $"<td>{Escape(claim.Measure)}</td><td>{claim.AllowedText}</td>"
            + $"<td>{claim.MeasuredText}</td><td "
            + $"class=\"{Text.Name(claim.Verdict)}\">{Text.Name(claim.Verdict)}</td></tr>\n"))
        + "</table></div>\n";
}
