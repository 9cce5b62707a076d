using GoertzelNano.Audio;
using GoertzelNano.Profiles;
using GoertzelNano.Settings;

namespace GoertzelNano.Cli;

/// <summary>A profile as the user named it, its text in plain ASCII, and its meaning.</summary>
internal sealed record ChosenProfile(string Name, string Text, Profile Profile)
{
    /// <summary>A built-in name wins over a file of that name, which <c>./name</c> reaches.</summary>
    public static ChosenProfile Load(string nameOrPath)
    {
        try
        {
            string text = BuiltInProfiles.Find(nameOrPath) ?? SettingsText.Decode(ReadStart(nameOrPath));
            return new ChosenProfile(nameOrPath, text, Profile.Parse(text));
        }
        catch (ProfileException problem)
        {
            throw new BadInputException($"{nameOrPath}: {problem.Message}", problem);
        }
    }

    private static byte[] ReadStart(string path)
    {
        if (Directory.Exists(path))
        {
            throw new BadInputException($"{path}: a folder, not a profile");
        }

        if (!File.Exists(path))
        {
            throw path.IndexOfAny(['.', '/', '\\']) >= 0
                ? new BadInputException($"{path}: no such profile file")
                : new BadUsageException($"'{path}' is neither a file nor a built-in profile ({string.Join(", ", BuiltInProfiles.Names())}).");
        }

        using FileStream file = File.OpenRead(path);
        byte[] bytes = new byte[SettingsText.MaxBytes + 1];
        return bytes[..file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false)];
    }
}
