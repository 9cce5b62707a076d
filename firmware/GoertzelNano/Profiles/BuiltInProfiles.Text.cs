// Written by profiles/embed from profiles/*.txt. Edit those, not this.
namespace GoertzelNano.Profiles;

internal static partial class BuiltInProfiles
{
    private const string NameList = "dtmf dtmf-relaxed tone-1750";

    private static string? TextOf(string name) =>
        name == "dtmf" ? @"# The 16 telephone keys, to the AT&T column of ITU-T Q.24.
version = 1

[dtmf]
" :
        name == "dtmf-relaxed" ? @"# Keys from a radio, or from a phone held to a microphone. More false keys than dtmf.
version = 1

[dtmf]
min-level = -54 dB
tolerance = 2.8 %
min-duration = 34 ms
max-low-over-high = 20 dB
max-high-over-low = 20 dB
max-interference = 7 dB
" :
        name == "tone-1750" ? @"# The 1750 Hz burst that opens a repeater.
version = 1

[tone burst]
frequency = 1750 Hz
" :
        null;
}
