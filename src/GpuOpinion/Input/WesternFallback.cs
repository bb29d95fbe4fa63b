using System.Text;

namespace GpuOpinion.Input;

/// <summary>
/// Reads bytes that are no UTF-8 as Windows-1252, which is what Western spreadsheets save. Under another code page
/// a heading or a label then matches nothing, and is reported.
/// </summary>
internal sealed class WesternFallback : DecoderFallback
{
    public static Encoding Utf8 { get; } =
        Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, new WesternFallback());

    /// <summary>UTF-8 gives up on three bytes at most.</summary>
    public override int MaxCharCount => 3;

    public override DecoderFallbackBuffer CreateFallbackBuffer() => new Buffer();

    private sealed class Buffer : DecoderFallbackBuffer
    {
        private string text = "";
        private int next;

        public override int Remaining => text.Length - next;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            text = CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytesUnknown);
            next = 0;
            return true;
        }

        public override char GetNextChar() => next < text.Length ? text[next++] : '\0';

        public override bool MovePrevious()
        {
            bool possible = next > 0;
            next = Math.Max(0, next - 1);
            return possible;
        }
    }
}
