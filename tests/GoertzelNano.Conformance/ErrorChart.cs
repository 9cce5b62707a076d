using ScottPlot;

namespace GoertzelNano.Conformance;

internal sealed record ErrorCurve(string Name, double[] SnrsDb, double[] ErrorPercents);

/// <summary>Errors against the signal-to-noise ratio, on a logarithmic scale.</summary>
internal static class ErrorChart
{
    /// <summary>Where a run with no error is drawn.</summary>
    private const double FloorPercent = 0.01;

    public static void SavePng(string path, string title, string errorLabel, IEnumerable<ErrorCurve> curves)
    {
        using var plot = new Plot();
        MarkerShape[] shapes = [MarkerShape.FilledCircle, MarkerShape.OpenSquare, MarkerShape.OpenTriangleUp, MarkerShape.OpenDiamond];
        foreach ((int index, ErrorCurve curve) in curves.Index())
        {
            var line = plot.Add.Scatter(curve.SnrsDb, [.. curve.ErrorPercents.Select(percent => Math.Log10(Math.Max(percent, FloorPercent)))]);
            (line.LegendText, line.LineWidth, line.MarkerSize, line.MarkerShape) = (curve.Name, 2, 8, shapes[index % shapes.Length]);
        }

        plot.Axes.Left.SetTicks([-2, -1, 0, 1, 2], ["0", "0.1", "1", "10", "100"]);
        plot.Axes.SetLimitsY(-2.15, 2.15);
        plot.Title(title);
        plot.XLabel("SNR in 0 to 4 kHz (dB)");
        plot.YLabel(errorLabel);
        plot.ShowLegend(Edge.Bottom);
        plot.SavePng(path, 800, 520);
    }
}
