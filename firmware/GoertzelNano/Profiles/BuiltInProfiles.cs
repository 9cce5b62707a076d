using GoertzelNano.Settings;

namespace GoertzelNano.Profiles;

/// <summary>The files of the profiles folder. They are string constants so that they stay in the board's flash.</summary>
internal static partial class BuiltInProfiles
{
    public static string[] Names() => SettingsText.Split(NameList, ' ');

    /// <returns>The profile's text, or null.</returns>
    public static string? Find(string name) => TextOf(name.ToLower());
}
