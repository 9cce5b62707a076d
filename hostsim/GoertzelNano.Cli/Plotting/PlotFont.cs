using GoertzelNano.Audio;
using SkiaSharp;

namespace GoertzelNano.Cli.Plotting;

/// <summary>Chooses the labels' font from those installed. On Linux, Skia reads /usr/share/fonts itself and needs no fontconfig.</summary>
internal static class PlotFont
{
    private static readonly string[] Preferred = ["Segoe UI", "Helvetica Neue", "Arial", "DejaVu Sans", "Noto Sans", "Liberation Sans"];

    /// <exception cref="BadInputException">Skia cannot be loaded, or finds no font.</exception>
    public static void Require()
    {
        try
        {
            string[] installed = SKFontManager.Default.GetFontFamilies();
            ScottPlot.Fonts.Default = Preferred.Intersect(installed).Concat(installed).FirstOrDefault(HasDigits)
                ?? throw new BadInputException("plot needs a font for its labels, and there is none in /usr/share/fonts. Install one, such as fonts-dejavu-core.");
        }
        catch (Exception problem) when (problem is TypeInitializationException or DllNotFoundException)
        {
            throw new BadInputException("plot cannot run here: it needs 64-bit Windows, macOS, or Linux with glibc.", problem);
        }
    }

    private static bool HasDigits(string family) => SKFontManager.Default.MatchFamily(family)?.ContainsGlyphs("0123456789 Hz") == true;
}
