using System.CommandLine;
using System.Text;
using GpuOpinion.Backends;
using GpuOpinion.Cli.Commands;
using GpuOpinion.Input;

namespace GpuOpinion.Cli;

/// <summary>Parses the command line, runs the command, and turns whatever happens into an exit code.</summary>
internal static class Program
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;
    public const int Interrupted = 130;

    private static int Main(string[] args)
    {
        Console.OutputEncoding = new UTF8Encoding(false);
        if (args is [DriverProbe.Command, var backend, .. var devices])
        {
            return DriverProbe.Report(backend, devices);
        }

        var terminal = new Terminal();
        Job? job = null;
        string Kept() =>
            job?.Resumable is { } folder && Directory.Exists(folder)
                ? $" Finished runs are kept: repeat the command with --out {folder} --resume."
                : "";
        try
        {
            args = CommandLine.Expanded(args);
            HeadStart.For(args);
            (ParseResult parsed, Verb? verb) = Parse(args);
            if (verb is null)
            {
                return parsed.Invoke();
            }

            AddressSpace.Prepare();
            using var interruption = new Interruption();
            job = new Job(parsed, verb, terminal, interruption.Token);
            return verb.Execute(job);
        }
        catch (InputException error)
        {
            return terminal.Fail(BadInput, "error: " + error.Message);
        }
        catch (OperationCanceledException)
        {
            return terminal.Fail(Interrupted, "interrupted." + Kept());
        }
        catch (Exception error) when (error.GetBaseException() is OutOfMemoryException)
        {
            // Under a limit, resuming would only fail again.
            string remedy = Machine.AddressSpace is null ? Kept() : Machine.AddressSpaceNote;
            return terminal.Fail(Failed, "error: the process ran out of memory." + remedy);
        }
        catch (Exception error) when (error is BackendException or IOException or UnauthorizedAccessException)
        {
            return terminal.Fail(Failed, $"error: {error.Message.TrimEnd('.')}.{Kept()}");
        }
        catch (Exception error)
        {
            Console.Error.WriteLine(error);
            const string bug = "error: this is a bug in gpuopinion; please report it with the lines above.";
            return terminal.Fail(Failed, bug + Kept());
        }
        finally
        {
            job?.Dispose();
        }
    }

    /// <summary>The verb to execute; none where the parser has help or the version to show.</summary>
    private static (ParseResult Parsed, Verb? Verb) Parse(string[] args)
    {
        Verb[] verbs =
        [
            new RunVerb(),
            new ForecastVerb(),
            new FitVerb(),
            new HindcastVerb(),
            new TraceVerb(),
            new CompareVerb(),
            new CalibrateVerb(),
            new SweepVerb(),
            new PaperVerb(),
            new MergeVerb(),
            new DrawVerb(),
            new SettingsVerb(),
            new DevicesVerb(),
            new VerifyVerb(),
        ];
        var root = new Command(
            "gpuopinion", "Monte Carlo ensembles of Cristiani and Tosin's model of opinion dynamics with polls.")
        {
            new System.CommandLine.Help.HelpOption(),
            new VersionOption(),
        };
        Array.ForEach(verbs, root.Subcommands.Add);
        var configuration = new ParserConfiguration { ResponseFileTokenReplacer = null };
        ParseResult parsed = root.Parse(args, configuration);
        var verb = parsed.CommandResult.Command as Verb;
        if (parsed.Action is not null && parsed.Errors.Count == 0)
        {
            return (parsed, null);
        }

        if (verb is null)
        {
            IEnumerable<string> names = verbs.Select(known => known.Name);
            throw new InputException(args.Length == 0
                ? $"a command is needed: {string.Join(", ", names)}. Try gpuopinion run --preset test1, "
                    + "or gpuopinion --help."
                : $"'{Text.Quote(args[0])}' is not a command.{Text.SuggestOrList(args[0], names)}");
        }

        string[] words = CommandLine.Checked(verb, args);
        parsed = words.SequenceEqual(args) ? parsed : root.Parse(words, configuration);
        if (parsed.Errors.Count > 0)
        {
            throw new InputException($"{parsed.Errors[0].Message} See gpuopinion {verb.Name} --help.");
        }

        return (parsed, verb);
    }
}
