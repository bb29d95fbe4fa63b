using System.CommandLine;
using System.Text.Json.Nodes;
using GpuOpinion.Input;
using GpuOpinion.Results;

namespace GpuOpinion.Cli.Commands;

internal sealed class DrawVerb : Verb
{
    public DrawVerb()
        : base("draw", "Draw the pictures that a job with --pictures later has left in its folder.") =>
        Arguments.Add(new Argument<string>("folder") { Description = "The job's folder." });

    public override int Execute(Job job)
    {
        string[] drawn = Workspace.DrawWaiting(TextFile.AtHome(job.Argument<string>("folder")!), job.Terminal.Warn);
        var json = new JsonObject { ["pictures"] = Json.Of(drawn.Select(name => (JsonNode)name)) };
        string line = drawn.Length > 0 ? "Drawn: " + string.Join(", ", drawn) : "No picture was drawn.";
        return job.Print(null, Json.Stamped(json), line);
    }
}
