namespace GpuOpinion.Networks;

/// <summary>The parts of a graph. Each agent gets the number of one agent of its part.</summary>
internal static class Components
{
    /// <summary>Those that are joined by ties in either direction.</summary>
    public static int[] Weak(Graph graph)
    {
        int[] leaders = [.. Enumerable.Range(0, graph.Count)];
        int Leader(int agent)
        {
            while (leaders[agent] != agent)
            {
                agent = leaders[agent] = leaders[leaders[agent]];
            }

            return agent;
        }

        for (int agent = 0; agent < graph.Count; agent++)
        {
            foreach (int other in graph.HeardBy(agent))
            {
                (int a, int b) = (Leader(agent), Leader(other));
                leaders[Math.Max(a, b)] = Math.Min(a, b);
            }
        }

        return [.. leaders.Select((_, agent) => Leader(agent))];
    }

    /// <summary>Those in which everyone reaches everyone, by Kosaraju's two searches.</summary>
    public static int[] Strong(Graph graph)
    {
        (_, List<int> finished) = Search(graph, Enumerable.Range(0, graph.Count));
        finished.Reverse();
        return Search(graph.Reversed(), finished).Roots;
    }

    /// <summary>The agents of the largest part, in order. Of parts as large, it is the one that comes first.</summary>
    public static int[] Largest(int[] parts)
    {
        int[] sizes = new int[parts.Length];
        Array.ForEach(parts, part => sizes[part]++);
        int largest = parts.MaxBy(part => sizes[part]);
        return [.. Enumerable.Range(0, parts.Length).Where(agent => parts[agent] == largest)];
    }

    /// <summary>Depth first, on a stack of its own, since a path may be as long as the graph.</summary>
    private static (int[] Roots, List<int> Finished) Search(Graph graph, IEnumerable<int> order)
    {
        int[] roots = [.. Enumerable.Repeat(-1, graph.Count)];
        int[] next = [.. graph.First];
        var finished = new List<int>();
        var path = new Stack<int>();
        foreach (int root in order.Where(agent => roots[agent] < 0))
        {
            roots[root] = root;
            path.Push(root);
            while (path.TryPeek(out int agent))
            {
                if (next[agent] == graph.First[agent + 1])
                {
                    finished.Add(path.Pop());
                }
                else if (graph.Heard[next[agent]++] is var other && roots[other] < 0)
                {
                    roots[other] = root;
                    path.Push(other);
                }
            }
        }

        return (roots, finished);
    }
}
