using System.Text;
using CsCheck;

namespace GpuOpinion.Tests;

public class ScenarioInputTests : Scratch
{
    [Theory]
    [InlineData("10000")]
    [InlineData("10_000")]
    [InlineData("1e4")]
    [InlineData(" 1.0E4 ")]
    public void CountsComeInSeveralForms(string text)
    {
        Assert.Equal(10_000, new Scenario().With("runs", text).Runs);
        Assert.Equal(10_000, Load($"runs = {text}").Runs);
    }

    [Theory]
    [InlineData("agents", "1", "from 2")]
    [InlineData("agents", "2.5", "whole number")]
    [InlineData("agents", "1e30", "whole number")]
    [InlineData("theta", "1.01", "0 to 1")]
    [InlineData("alpha", "-1", "from 0")]
    [InlineData("alpha", "NaN", "from 0")]
    [InlineData("mu", "Infinity", "from 0")]
    [InlineData("mu", "0,5", "with a point")]
    [InlineData("delta", "0", "above 0")]
    [InlineData("undecided", "1", "below 1")]
    [InlineData("polls", "0.2,0.1", "increasing")]
    [InlineData("polls", "", "none")]
    [InlineData("cells", "41", "even")]
    [InlineData("grid-nodes", "1026", "1025")]
    [InlineData("time-nodes", "1e8", "10000000")]
    [InlineData("runs", "0", "from 1")]
    [InlineData("seed", "-1", "2^64")]
    [InlineData("seed", "18446744073709551616", "2^64")]
    [InlineData("scheme", "upwnd", "Did you mean 'upwind'?")]
    [InlineData("scheme", "1", "central, upwind")]
    public void ABadValueIsRefusedWithItsNameAndWhatItAllows(string name, string value, string allowed) =>
        AssertRefused(() => new Scenario().With(name, value), name + ":", allowed);

    [Fact]
    public void ValuesSetInCodeAreCheckedToo()
    {
        AssertRefused(() => new Scenario { Mu = double.NaN }.Validate(), "mu:");
        AssertRefused(() => new Scenario { PollShape = (PollShape)7 }.Validate(), "poll-shape:");
        AssertRefused(
            () => new Scenario { Polls = [.. Enumerable.Range(1, 257).Select(i => i * 1e-4)] }.Validate(),
            "polls:",
            "256");
        var overlapping = new Scenario { InitialBins = [new(0, 1, 1), new(0.5, 1, 1)] };
        AssertRefused(() => overlapping.Validate(), "bin 2", "overlaps");
    }

    [Theory]
    [InlineData("alpha = 4\npoll_strenght = 1", "line 2", "Did you mean 'poll-strength'?")]
    [InlineData("\n\nmu = 0,5", "line 3", "decimal points")]
    [InlineData("model = hybrid", "line 1", "quotes")]
    [InlineData("mu = 1\nMU = 2", "line 2", "twice")]
    [InlineData("mu = nan", "line 1", "mu:")]
    [InlineData("mu = [1]", "line 1", "mu:")]
    [InlineData("mu = true", "line 1", "mu:")]
    [InlineData("mu.x = 1", "line 1", "not a setting")]
    [InlineData("[model]\nmu = 1", "line 1", "sections")]
    [InlineData("initial-bins = [[0, 1]]", "line 1", "[from, to, share]")]
    [InlineData("initial-file = \"absent.csv\"", "line 1", "no such file")]
    [InlineData("format = 2", "line 1", "Update")]
    public void AFaultInAFileIsNamedWithItsLine(string toml, string line, string cause) =>
        AssertRefused(() => Load(toml), "s.toml", line, cause);

    [Fact]
    public void AFileReadsTheSameHoweverItWasSaved()
    {
        const string toml = "# Référendum\nModel = \"Hybrid\"\n\nTHETA = \"20%\"\ntime_nodes = 1_00\npolls = [\n  "
            + "0.05,\n  0.1, # last\n]\n";
        var expected = new Scenario { Model = Model.Hybrid, Theta = 0.2, TimeNodes = 100, Polls = [0.05, 0.1] };
        Encoding[] encodings =
            [
                new UTF8Encoding(true),
                Encoding.Unicode,
                Encoding.BigEndianUnicode,
                new UnicodeEncoding(false, false),
                Encoding.UTF32,
                Encoding.Latin1,
            ];
        foreach ((Encoding encoding, string newline) in
            encodings.SelectMany(e => new[] { (e, "\n"), (e, "\r\n"), (e, "\r") }))
        {
            Assert.Equal(
                expected,
                new Scenario()
                    .WithFile(Write("s.toml", toml.Replace("\n", newline, StringComparison.Ordinal), encoding)));
        }
    }

    [Fact]
    public void BinsAreFoundBesideTheirScenarioAndThenTravelInIt()
    {
        Write("case/bins.csv", "from,to,share\n0,1,0.48\n-1,0,0.52\n");
        Scenario scenario = new Scenario()
            .WithFile(Write("case/s.toml", "initial-file = \"bins.csv\"\nseed = \"18446744073709551615\""));
        Assert.Equal(new Scenario { InitialBins = Lopsided, Seed = ulong.MaxValue }, scenario);
        Assert.Equal(scenario, Load(scenario.ToToml()));
    }

    [Fact]
    public void AFileThatIsTooLargeOrTooDeepIsRefused()
    {
        AssertRefused(() => Load(new string('#', 4_000_001)), "limit of 4 MB");
        AssertRefused(() => Load("polls = " + new string('[', 200_000)), "s.toml");
    }

    [Fact]
    public void AMangledFileIsReadOrRefusedButNeverCrashesTheReader()
    {
        string toml = (Scenario.Preset("test3") with { InitialBins = Lopsided }).ToToml();
        Gen<(int At, char Letter)[]> edits =
            Gen.Select(Gen.Int[0, toml.Length - 1], Gen.Char["\"'[]{}=,.#-_e0 \n\\\0é"]).Array[1, 4];
        int refused = edits.Seeded(600).Count(edit =>
        {
            char[] text = [.. toml];
            Array.ForEach(edit, one => text[one.At] = one.Letter);
            Exception error = Record.Exception(() => Load(new string(text)).Validate());
            Assert.True(error is null or InputException, $"{error}\n{new string(text)}");
            return error is not null;
        });
        Assert.InRange(refused, 1, 599);
    }

    private Scenario Load(string toml) => new Scenario().WithFile(Write("s.toml", toml));
}
