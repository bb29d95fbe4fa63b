using GpuOpinion.Kernels;
using GpuOpinion.Planning;
using GpuOpinion.Scenarios;

namespace GpuOpinion.Compiling;

/// <summary>The draws that a caller supplies, as they follow each run's start in the table.</summary>
internal sealed class SuppliedDraws
{
    private readonly List<Draw> draws = [];

    /// <param name="plan">Whose they are.</param>
    /// <param name="at">Where they begin in a run's start.</param>
    public SuppliedDraws(Plan plan, int at)
    {
        Scenario s = plan.Scenario;
        if (plan.Draws.Supply is null)
        {
            return;
        }

        int AddRows(Purpose purpose, int length, int groups = 1)
        {
            int rowsAt = at + draws.Count;
            draws.AddRange(
                from g in Enumerable.Range(0, groups)
                from index in Enumerable.Range(0, length)
                select new Draw(purpose, 0, index, g));
            return rowsAt;
        }

        int groups = plan.Society.Groups.Count;
        int stories = plan.Pushes.HasNews ? plan.Pushes.Story(plan.Steps - 1) + 1 : 0;
        int pollsAt = AddRows(Purpose.PollError, 1);
        AddRows(Purpose.PollSample, plan.Polls.Count);
        int storiesAt = AddRows(Purpose.News, stories);
        AddRows(Purpose.LocalNews, s.LocalNews > 0 ? stories : 0, groups);
        Constants = new DrawConstants
        {
            IsSupplied = 1,
            PollsAt = pollsAt,
            StoriesAt = storiesAt,
            Stories = stories,
            CellsAt = AddRows(Purpose.CellStart, plan.DrawnCells, groups),
        };
    }

    public DrawConstants Constants { get; }

    public int Count => draws.Count;

    public void Write(int run, Func<Draw, double> value, Span<float> target)
    {
        for (int i = 0; i < draws.Count; i++)
        {
            target[i] = (float)value(draws[i] with { Run = run });
        }
    }
}
