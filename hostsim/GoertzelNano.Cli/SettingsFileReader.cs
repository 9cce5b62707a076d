using GoertzelNano.Audio;
using GoertzelNano.Settings;

namespace GoertzelNano.Cli;

internal static class SettingsFileReader
{
    /// <summary>Decodes a profile or a board's settings as the board would, and reads no further than it takes to refuse a large file.</summary>
    /// <exception cref="ProfileException">The file is too large.</exception>
    public static string Read(string path, string kindOfFile)
    {
        if (!File.Exists(path))
        {
            throw new BadInputException(Directory.Exists(path) ? $"{path}: a folder, not a {kindOfFile} file" : $"{path}: no such {kindOfFile} file");
        }

        using FileStream file = File.OpenRead(path);
        byte[] bytes = new byte[SettingsText.MaxBytes + 1];
        return SettingsText.Decode(bytes[..file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false)]);
    }
}
