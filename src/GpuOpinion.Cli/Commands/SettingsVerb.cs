using System.CommandLine;
using System.Text.Json.Nodes;
using GpuOpinion.Results;
using GpuOpinion.Scenarios;

namespace GpuOpinion.Cli.Commands;

/// <summary>The settings' one declaration, for people, and with the commands' options for programs.</summary>
internal sealed class SettingsVerb() : Verb("settings", "List every setting of a scenario, with what it takes.")
{
    public override int Execute(Job job)
    {
        IEnumerable<Verb> verbs = Parents.OfType<Command>().Single().Subcommands.OfType<Verb>();
        var json = new JsonObject
        {
            ["settings"] = Json.Of(Parameters.All.Select(setting => new JsonObject
            {
                ["name"] = setting.Name,
                ["key"] = setting.Key,
                ["meaning"] = setting.Meaning,
                ["allowed"] = setting.Allowed,
                ["default"] = DefaultOf(setting),
                ["numeric"] = setting.IsNumeric,
                ["takes_none"] = TakesNone(setting),
            })),
            ["commands"] = new JsonObject(verbs.ToDictionary(verb => verb.Name, JsonNode? (verb) => OptionsOf(verb))),
        };
        static string[] Row(Parameter p) => [p.Name, DefaultOf(p) ?? "", $"{p.Meaning}. It takes {p.Allowed}."];
        IEnumerable<string[]> rows = Parameters.All.Select(Row);
        return job.Print(null, Json.Stamped(json), Reports.Table(["setting", "default", "meaning"], rows));
    }

    private static JsonObject OptionsOf(Verb verb)
    {
        static JsonNode? Kind(Type type) => type == typeof(bool) ? "flag" : type.IsArray ? "repeated" : "value";
        return new JsonObject(verb.Options.ToDictionary(option => option.Name[2..], option => Kind(option.ValueType)));
    }

    private static bool TakesNone(Parameter setting)
    {
        try
        {
            setting.Set(new Scenario(), "none");
            return setting is not StartOption;
        }
        catch (InputException)
        {
            return false;
        }
    }
}
