using System.CommandLine;
using GpuOpinion.Input;
using GpuOpinion.Results;

namespace GpuOpinion.Cli;

/// <summary>The options that say how to read files of votes, each given once for all files or once for each.</summary>
internal static class VoteArguments
{
    public const string Meaning = "a result folder, a table with a row for each election, or - for standard input";

    private const string NoWeight = "none";

    public static void AddTo(Verb verb, bool twoFiles)
    {
        string repeats = twoFiles ? " Once for both files, or twice for A and B." : "";
        void Add(string name, string form, string help) =>
            verb.Options.Add(new Option<string[]>("--" + name) { Description = help + repeats, HelpName = form });
        Add("column", "name", "The heading of the votes. Default vote.");
        Add("weight", "name", "The heading of their counts or weights, or none.");
        Add(
            "unit",
            "margin|share",
            "A vote is yes less no, from -1 to 1: a margin. With share, the file gives the share for yes.");
    }

    public static VoteSample Read(Job job, string path) => Files(job, path)[0].Read();

    public static (VoteSample A, VoteSample B) Read(Job job, string pathA, string pathB)
    {
        VoteFile[] files = Files(job, pathA, pathB);
        VoteOptions givenOnce = new[] { VoteOptions.Column, VoteOptions.Weight, VoteOptions.Unit }
            .Where(option => Values(job, Text.Name(option)).Length == 1)
            .Aggregate(VoteOptions.None, (all, option) => all | option);
        return VoteFile.ReadPair(files[0], files[1], givenOnce);
    }

    private static string[] Values(Job job, string name) => job.Argument<string[]>("--" + name) ?? [];

    private static VoteFile[] Files(Job job, params string[] paths)
    {
        string? Value(string name, int file)
        {
            string[] values = Values(job, name);
            if (values.Length > paths.Length)
            {
                string allowed = paths.Length == 1 ? "once" : "once for both files, or twice for A and B";
                throw new InputException(Invariant($"{name}: it is given {values.Length} times; give it {allowed}."));
            }

            return values.ElementAtOrDefault(Math.Min(file, values.Length - 1));
        }

        return
        [
            .. paths.Select((path, i) => new VoteFile(path)
            {
                Column = Value("column", i),
                Weight = Value("weight", i) is NoWeight or "" ? null : Value("weight", i),
                Unit = Job.Parse<VoteUnit?>(
                    "unit", Value("unit", i), text => Text.Choose<VoteUnit>(text), "margin or share", null),
            }),
        ];
    }
}
