namespace GpuOpinion.Tests;

/// <summary>Pictures that wait for the command draw.</summary>
public class DrawingTests : Scratch
{
    private const string Small = "--agents 50 --time-nodes 20 --backend cpu";

    [Theory]
    [Trait("Length", "Long")]
    [InlineData("run --runs 40 --record 5", "course histogram")]
    [InlineData("trace", "trace")]
    public void LaterPicturesAreThoseThatTheJobWouldHaveDrawn(string command, string pictures)
    {
        Tool.Run(Root, $"{command} {Small} --out now").Expect(0);
        Tool.Run(Root, $"{command} {Small} --out later --pictures later").Expect(0);
        Assert.Empty(Directory.GetFiles(At("later"), "*.png"));

        string[] names = pictures.Split(' ');
        var drawn = Tool.Run(Root, "draw later --json").Json["pictures"].AsArray();
        Assert.Equal(names, drawn.Select(name => (string)name));
        Assert.Equal(Names("now"), Names("later"));
        Assert.All(names, name => Assert.Equal(Bytes($"now/{name}.png"), Bytes($"later/{name}.png")));
    }

    [Fact]
    public void WhatCannotBeDrawnIsNamed()
    {
        Tool.Run(Root, "draw nowhere").Expect(2, "nowhere: this is not the folder of a job");
        Tool.Run(Root, $"run --runs 4 {Small} --out a --pictures later").Expect(0);
        Write("a/histogram.figure", "{\"Name\": 3}");
        Tool.Run(Root, "draw a").Expect(2, "histogram.figure: this is damaged");
    }

    private byte[] Bytes(string name) => File.ReadAllBytes(At(name));
}
