using System.Text.Json;
using System.Text.Json.Serialization;

namespace GpuOpinion.Pictures;

/// <summary>A figure that waits in a folder to be drawn. Only the version that wrote it need read it.</summary>
[JsonSerializable(typeof(Figure))]
[JsonSourceGenerationOptions(
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
internal sealed partial class FigureFile : JsonSerializerContext
{
    public const string Ending = ".figure";

    public static void Write(Stream stream, Figure figure) => JsonSerializer.Serialize(stream, figure, Default.Figure);

    /// <summary>It takes its name from the file.</summary>
    /// <exception cref="InputException">The file is damaged.</exception>
    public static Figure Read(string path)
    {
        try
        {
            using FileStream stream = File.OpenRead(path);
            Figure figure = JsonSerializer.Deserialize(stream, Default.Figure) ?? throw new JsonException();
            return figure with { Name = Path.GetFileNameWithoutExtension(path) };
        }
        catch (JsonException error)
        {
            throw new InputException($"{path}: this is damaged, or from another version. Repeat the job.", error);
        }
    }
}
