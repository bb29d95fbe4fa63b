namespace GpuOpinion.Input;

/// <summary>A table's own headings for the columns that we read, as in name=Constituency,share=Electorate.</summary>
internal static class ColumnNames
{
    /// <summary>Each key with its heading. A comma that no KEY= follows is part of a heading.</summary>
    /// <exception cref="FormatException">It is no such list; the message is a hint.</exception>
    public static Dictionary<string, string> Parse(string text, IReadOnlyList<string> keys)
    {
        var headings = new Dictionary<string, string>();
        string? last = null;
        foreach (string part in text.Split(','))
        {
            string[] sides = part.Split('=', 2);
            string key = sides[0].Trim().ToLowerInvariant().Replace('_', '-');
            if (sides.Length == 1 && last is not null)
            {
                headings[last] += "," + part;
            }
            else if (sides.Length == 1 || !keys.Contains(key))
            {
                throw new FormatException(sides.Length == 1 ? "" : Text.SuggestOrList(key, keys));
            }
            else if (!headings.TryAdd(key, sides[1]))
            {
                throw new FormatException($" {key} is given twice.");
            }

            last = sides.Length == 1 ? last : key;
        }

        return headings.ToDictionary(pair => pair.Key, pair => pair.Value.Trim().Trim('"'));
    }
}
