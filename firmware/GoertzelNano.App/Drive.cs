using System;
using System.IO;
using GoertzelNano.App.Outputs;
using GoertzelNano.Board;
using GoertzelNano.Settings;

namespace GoertzelNano.App;

/// <summary>Reads the two files on the internal drive. A file is used whole or not at all, so a bad one drives no pin.</summary>
internal static class Drive
{
    public static BoardSettings ReadBoardSettings()
    {
        try
        {
            if (ReadText(BoardSettings.FilePath, "the default wiring") is string text)
            {
                return new BoardSettings(text);
            }
        }
        catch (Exception problem)
        {
            SerialLog.Message("warning", "board.txt: " + problem.Message + "; using the default wiring");
        }

        return new BoardSettings(BoardSettings.DefaultText);
    }

    public static Profile ReadProfile(BoardSettings settings)
    {
        try
        {
            if (ReadText(BoardSettings.ProfilePath, Profile.DefaultName) is string text)
            {
                var profile = Profile.Parse(text);
                PinPlan.RequireUsableOutputs(settings, profile);
                return profile;
            }
        }
        catch (Exception problem)
        {
            SerialLog.Message("warning", "profile.txt: " + problem.Message + "; using " + Profile.DefaultName);
        }

        return Profile.BuiltIn(Profile.DefaultName);
    }

    // A file too large for the heap ends in OutOfMemoryException, and so in a warning like any other bad file.
    private static string? ReadText(string path, string fallback)
    {
        if (File.Exists(path))
        {
            return SettingsText.Decode(File.ReadAllBytes(path));
        }

        SerialLog.Message("note", "there is no " + path.Substring(3) + " on the drive; using " + fallback);
        return null;
    }
}
