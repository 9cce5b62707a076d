// Written by profiles/embed from profiles/*.txt. Edit those, not this.
namespace GoertzelNano.Profiles;

internal static partial class BuiltInProfiles
{
    private const string NameList = "tone-1750";

    private static string? TextOf(string name) =>
        name == "tone-1750" ? @"# The 1750 Hz burst that opens a repeater.
version = 1

[tone burst]
frequency = 1750 Hz
" :
        null;
}
