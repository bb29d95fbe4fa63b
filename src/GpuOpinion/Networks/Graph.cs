namespace GpuOpinion.Networks;

/// <summary>Who listens to whom: for each agent, those that it hears, each once and in order.</summary>
/// <param name="first">For each agent, where its ties begin; and then where the last one's end.</param>
/// <param name="heard">For each tie, the agent that is heard.</param>
/// <param name="weights">For each tie, its weight, which is not 0; null if all weigh 1.</param>
internal sealed class Graph(int[] first, int[] heard, double[]? weights)
{
    public const int MostAgents = 10_000_000;

    /// <summary>A tie that goes both ways counts twice.</summary>
    public const int MostTies = 200_000_000;

    public int Count => first.Length - 1;

    public int[] First => first;

    public int[] Heard => heard;

    public double[]? Weights => weights;

    public bool HasFoes => weights is not null && Array.Exists(weights, weight => weight < 0);

    public int SelfTies => Enumerable.Range(0, Count).Count(agent => HeardBy(agent).BinarySearch(agent) >= 0);

    /// <summary>From rows in any order. Those of one ordered pair add up, or without weights count once.</summary>
    public static Graph Of(int agents, ReadOnlySpan<int> listeners, ReadOnlySpan<int> speakers, double[]? weights)
    {
        int[] starts = Starts(agents, speakers);
        int[] next = [.. starts];
        int[] others = new int[speakers.Length];
        double[]? moved = weights is null ? null : new double[others.Length];
        for (int row = 0; row < others.Length; row++)
        {
            int at = next[speakers[row]]++;
            others[at] = listeners[row];
            moved?[at] = weights![row];
        }

        // Reversing sorts each agent's ties, and brings the repeats together.
        return new Graph(starts, others, moved).Reversed().Merged((sum, _) => sum);
    }

    public ReadOnlySpan<int> HeardBy(int agent) => heard.AsSpan(first[agent], Degree(agent));

    public int Degree(int agent) => first[agent + 1] - first[agent];

    public double Weight(int tie) => weights?[tie] ?? 1;

    /// <summary>Σ|c| over an agent's ties.</summary>
    public double Attention(int agent)
    {
        double sum = weights is null ? Degree(agent) : 0;
        for (int tie = first[agent]; weights is not null && tie < first[agent + 1]; tie++)
        {
            sum += Math.Abs(weights[tie]);
        }

        return sum;
    }

    public Graph Reversed()
    {
        int[] starts = Starts(Count, heard);
        int[] next = [.. starts];
        int[] others = new int[heard.Length];
        double[]? moved = weights is null ? null : new double[heard.Length];
        for (int agent = 0; agent < Count; agent++)
        {
            for (int tie = first[agent]; tie < first[agent + 1]; tie++)
            {
                int at = next[heard[tie]]++;
                others[at] = agent;
                moved?[at] = weights![tie];
            }
        }

        return new Graph(starts, others, moved);
    }

    /// <summary>With every tie both ways. A pair that already stands both ways takes the mean of the two.</summary>
    public Graph BothWays()
    {
        Graph back = Reversed();
        int[] others = new int[2 * heard.Length];
        double[]? joined = weights is null ? null : new double[others.Length];
        for (int agent = 0, at = 0; agent < Count; agent++)
        {
            (int own, int ownEnd) = (first[agent], first[agent + 1]);
            (int other, int otherEnd) = (back.First[agent], back.First[agent + 1]);
            for (; own < ownEnd || other < otherEnd; at++)
            {
                bool isOwn = other == otherEnd || (own < ownEnd && heard[own] <= back.Heard[other]);
                joined?[at] = isOwn ? weights![own] : back.Weights![other];
                others[at] = isOwn ? heard[own++] : back.Heard[other++];
            }
        }

        return new Graph([.. first.Zip(back.First, (a, b) => a + b)], others, joined).Merged((sum, rows) => sum / rows);
    }

    public bool HasTiesOf(Graph other) =>
        first.AsSpan().SequenceEqual(other.First) && heard.AsSpan().SequenceEqual(other.Heard);

    /// <summary>The ties among some agents, which are given in order and numbered afresh.</summary>
    public Graph Among(int[] kept)
    {
        int[] numbers = [.. Enumerable.Repeat(-1, Count)];
        for (int i = 0; i < kept.Length; i++)
        {
            numbers[kept[i]] = i;
        }

        int[] starts = new int[kept.Length + 1];
        var ties = new List<int>();
        for (int i = 0; i < kept.Length; i++)
        {
            ties.AddRange(Enumerable.Range(first[kept[i]], Degree(kept[i])).Where(tie => numbers[heard[tie]] >= 0));
            starts[i + 1] = ties.Count;
        }

        return new Graph(
            starts,
            [.. ties.Select(tie => numbers[heard[tie]])],
            weights is null ? null : [.. ties.Select(tie => weights[tie])]);
    }

    private static int[] Starts(int agents, ReadOnlySpan<int> owners)
    {
        int[] starts = new int[agents + 1];
        foreach (int owner in owners)
        {
            starts[owner + 1]++;
        }

        for (int agent = 0; agent < agents; agent++)
        {
            starts[agent + 1] += starts[agent];
        }

        return starts;
    }

    /// <summary>Joins repeats that stand together, and uses this graph up. A tie that then weighs 0 is none.</summary>
    private Graph Merged(Func<double, int, double> weigh)
    {
        int kept = 0;
        for (int agent = 0, tie = 0; agent < Count; agent++)
        {
            for (int end = first[agent + 1]; tie < end;)
            {
                (int other, int from, double sum) = (heard[tie], tie, 0);
                for (; tie < end && heard[tie] == other; tie++)
                {
                    sum += Weight(tie);
                }

                heard[kept] = other;
                weights?[kept] = weigh(sum, tie - from);
                kept += sum == 0 ? 0 : 1;
            }

            first[agent + 1] = kept;
        }

        bool isWeighted = weights is not null && weights.AsSpan(0, kept).ContainsAnyExcept(1.0);
        return new Graph(first, kept == heard.Length ? heard : heard[..kept], isWeighted ? weights![..kept] : null);
    }
}
