using System.Globalization;
using System.Text;

namespace GoertzelNano.Cli.Output;

/// <summary>Keeps text from a file name or from the air on one line, and from steering the terminal.</summary>
internal static class SafeText
{
    /// <summary>Spells out control characters as C# would.</summary>
    public static string Escape(string text)
    {
        var safe = new StringBuilder(text.Length);
        foreach (char character in text)
        {
            _ = character switch
            {
                '\n' => safe.Append("\\n"),
                '\r' => safe.Append("\\r"),
                '\t' => safe.Append("\\t"),
                _ when char.IsControl(character) || ChangesLayout(character) =>
                    safe.Append("\\u").Append(((int)character).ToString("X4", CultureInfo.InvariantCulture)),
                _ => safe.Append(character),
            };
        }

        return safe.ToString();
    }

    public static string Quote(string text) => $"\"{Escape(text.Replace("\\", "\\\\").Replace("\"", "\\\""))}\"";

    // Unicode's line separators and its overrides of writing direction.
    private static bool ChangesLayout(char character) => character is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
}
