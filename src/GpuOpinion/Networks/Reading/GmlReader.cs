using System.Net;
using System.Text;
using GpuOpinion.Input;

namespace GpuOpinion.Networks;

/// <summary>Reads GML: keys with values, where a value may be a list of more in square brackets.</summary>
internal sealed class GmlReader(TextReader reader, TieList ties)
{
    private const int LongestValue = 1 << 20;

    private readonly DeclaredGraph graph = new(ties);
    private readonly Dictionary<int, string> labels = [];
    private readonly StringBuilder word = new();
    private int line = 1, graphs;
    private int next = reader.Read();

    private enum Token
    {
        Word,
        Open,
        Close,
        End,
    }

    public static void Read(TextFile file, TieList ties)
    {
        using TextReader reader = file.Read();
        new GmlReader(reader, ties).Read();
    }

    private void Read()
    {
        List(depth: 0, within: "");
        graph.Close();
        if (labels.Values.Distinct().Count() == ties.Ids.Count)
        {
            foreach ((int node, string label) in labels)
            {
                ties.Ids[node] = label;
            }
        }
    }

    /// <summary>Up to its closing bracket. Returns its own plain values.</summary>
    private Dictionary<string, string> List(int depth, string within)
    {
        if (depth > TieList.MostDepth)
        {
            throw ties.Fault(line, Invariant($"lists lie more than {TieList.MostDepth} deep."));
        }

        var values = new Dictionary<string, string>();
        for (Token token = Next(); token != (depth == 0 ? Token.End : Token.Close); token = Next())
        {
            (string key, int keyLine) = (word.ToString(), line);
            Token value = token == Token.Word ? Next() : token;
            if (token != Token.Word || value is Token.Close or Token.End)
            {
                throw ties.Fault(line, value == Token.End
                    ? "the file ends within a list, so it is cut short."
                    : "a bracket stands where a key or its value should.");
            }

            if (value == Token.Word)
            {
                values[key] = word.ToString();
                continue;
            }

            Take($"{within}/{key}", List(depth + 1, $"{within}/{key}"), keyLine);
        }

        return values;
    }

    private void Take(string path, Dictionary<string, string> values, int at)
    {
        if (path == "/graph/node")
        {
            int node = graph.AddNode(values.GetValueOrDefault("id"), values, at);
            if (values.GetValueOrDefault("label")?.Trim() is { Length: > 0 and <= TieList.LongestId } label)
            {
                labels[node] = label;
            }
        }
        else if (path == "/graph/edge")
        {
            graph.AddEdge(values.GetValueOrDefault("source"), values.GetValueOrDefault("target"), values, at);
        }
        else if (path == "/graph")
        {
            ties.IsUndirected = ++graphs == 1
                ? values.GetValueOrDefault("directed", "0") == "0"
                : throw ties.Fault(at, "this is a second graph. Save each in a file of its own.");
        }
    }

    private Token Next()
    {
        bool inComment = false;
        while (next >= 0 && (inComment || next == '#' || char.IsWhiteSpace((char)next)))
        {
            inComment = (inComment || next == '#') && next is not ('\n' or '\r');
            Advance();
        }

        word.Clear();
        int first = next;
        if (first is < 0 or '[' or ']' or '"')
        {
            Advance();
            return first switch { '[' => Token.Open, ']' => Token.Close, '"' => Quoted(), _ => Token.End };
        }

        while (next is >= 0 and not ('[' or ']') && !char.IsWhiteSpace((char)next))
        {
            Keep();
        }

        return Token.Word;
    }

    private Token Quoted()
    {
        int began = line;
        while (next != '"')
        {
            if (next < 0)
            {
                throw ties.Fault(began, "a quote is never closed.");
            }

            Keep();
        }

        Advance();
        string text = WebUtility.HtmlDecode(word.ToString());
        word.Clear().Append(text);
        return Token.Word;
    }

    private void Keep()
    {
        if (word.Append((char)next).Length > LongestValue)
        {
            throw ties.Fault(
                line,
                Invariant($"a value is longer than {LongestValue} characters; is a quote not closed?"));
        }

        Advance();
    }

    private void Advance()
    {
        line += next == '\n' ? 1 : 0;
        next = reader.Read();
    }
}
