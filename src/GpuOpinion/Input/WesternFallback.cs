using System.Text;

namespace GpuOpinion.Input;

/// <summary>
/// Reads one file's bytes that are no UTF-8 as Windows-1252, which is what Western spreadsheets save.
/// </summary>
internal sealed class WesternFallback : DecoderFallback
{
    /// <summary>Whether any byte has needed it.</summary>
    public bool WasUsed { get; private set; }

    /// <summary>UTF-8 with this fallback.</summary>
    public Encoding Utf8 => Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, this);

    /// <summary>UTF-8 gives up on three bytes at most.</summary>
    public override int MaxCharCount => 3;

    public override DecoderFallbackBuffer CreateFallbackBuffer() => new Buffer(this);

    private sealed class Buffer(WesternFallback owner) : DecoderFallbackBuffer
    {
        private string text = "";
        private int next;

        public override int Remaining => text.Length - next;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            text = CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytesUnknown);
            next = 0;
            owner.WasUsed = true;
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
