using System.Text;
using System.Text.Unicode;
using GoertzelNano.Audio;

namespace GoertzelNano.Cli.Spectrum.Numbers;

/// <summary>Tells text from audio, and decodes it whatever program saved it.</summary>
internal static class TextDecoding
{
    public const int SniffedBytes = 512;

    private const int MaxMebibytes = 256;
    private const int WindowsWestern = 1252;

    /// <summary>Every audio header has several control characters. Text has a stray one at most.</summary>
    public static bool IsText(ReadOnlySpan<byte> start) =>
        Decode(start[..Math.Min(start.Length, SniffedBytes)]).Count(character => character < ' ' && !char.IsWhiteSpace(character)) < 3;

    public static string ReadToEnd(Stream input, string name) => Decode(InputFile.ReadToEnd(input, name, "a number file", MaxMebibytes));

    // Digits are ASCII, so a wrong code page can only garble a title. Without a mark, their zero bytes give UTF-16 away.
    private static string Decode(ReadOnlySpan<byte> bytes) => (bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ when bytes.StartsWith(Encoding.UTF8.Preamble) || Utf8.IsValid(bytes) => Encoding.UTF8,
        _ => CodePagesEncodingProvider.Instance.GetEncoding(WindowsWestern)!,
    }).GetString(bytes);
}
