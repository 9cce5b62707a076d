using GoertzelNano.Audio;
using GoertzelNano.Board;
using GoertzelNano.Profiles;

namespace GoertzelNano.Cli;

/// <summary>A profile as the user named it, its text in plain ASCII, and its meaning.</summary>
internal sealed record ChosenProfile(string Name, string Text, Profile Profile)
{
    /// <summary>A built-in name wins over a file of that name, which <c>./name</c> reaches.</summary>
    public static ChosenProfile Load(string nameOrPath)
    {
        try
        {
            string text = BuiltInProfiles.Find(nameOrPath) ?? ReadFile(nameOrPath);
            return new ChosenProfile(nameOrPath, text, Profile.Parse(text));
        }
        catch (ProfileException problem)
        {
            throw new BadInputException($"{nameOrPath}: {problem.Message}", problem);
        }
    }

    public void RequireUsableOutputs(BoardSettings board)
    {
        try
        {
            PinPlan.RequireUsableOutputs(board, Profile);
        }
        catch (ProfileException problem)
        {
            throw new BadInputException($"{Name}: {problem.Message}", problem);
        }
    }

    private static string ReadFile(string path) => Path.Exists(path) || path.IndexOfAny(['.', '/', '\\']) >= 0
        ? SettingsFileReader.Read(path, "profile")
        : throw new BadUsageException($"'{path}' is neither a file nor a built-in profile ({string.Join(", ", BuiltInProfiles.Names())}).");
}
