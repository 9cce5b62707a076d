using System.Globalization;
using GoertzelNano.Cli.Output;
using GoertzelNano.Transform;

namespace GoertzelNano.Cli.Spectrum;

/// <summary>Prints DFT values. Unlike events they all have the same fields, so text and CSV get a column for each.</summary>
internal static class DftTable
{
    private const int TextColumnWidth = 14;

    private static readonly Column[] ExactColumns =
    [
        new("freq", "frequency", "G10", (result, k) => result.FrequenciesHz[k]),
        new("re", "real", "G8", (result, k) => result.Values[k].Real),
        new("im", "imaginary", "G8", (result, k) => result.Values[k].Imaginary),
        new("magnitude", "magnitude", "G8", (result, k) => result.Values[k].Magnitude),
        new("levelDb", "level, dB", "F2", (result, k) => result.LevelDb(k)),
        new("phaseDegrees", "phase, deg", "F2", (result, k) => double.RadiansToDegrees(Math.Atan2(result.Values[k].Imaginary + 0, result.Values[k].Real + 0))),
    ];

    private static readonly Column[] Q15Columns =
    [
        new("q15Re", "Q15 real", "G8", (result, k) => result.Q15Values![k].Real),
        new("q15Im", "Q15 imaginary", "G8", (result, k) => result.Q15Values![k].Imaginary),
        new("q15Error", "Q15 error", "G3", (result, k) => (result.Q15Values![k] - result.Values[k]).Magnitude),
    ];

    /// <param name="results">One for each channel. With several, each line says which.</param>
    public static void Write(DftResult[] results, string format, TextWriter output)
    {
        Column[] columns =
        [
            .. ExactColumns,
            .. results[0].Q15Values is null ? [] : Q15Columns,
            .. results.Length == 1 ? [] : new Column[] { new("channel", "channel", "F0", (result, _) => Array.IndexOf(results, result)) },
        ];

        // Adding 0 turns -0 into 0.
        IEnumerable<double[]> rows = results.SelectMany(
            result => Enumerable.Range(0, result.Values.Length).Select(k => Array.ConvertAll(columns, column => column.Value(result, k) + 0)));
        switch (format)
        {
            case "json":
                WriteJson(columns, rows, output);
                break;
            case "csv":
                WriteCsv(columns, rows, output);
                break;
            default:
                output.Write(Caption(results[0]) + "\n");
                WriteText(columns, rows, output);
                break;
        }
    }

    private static void WriteJson(Column[] columns, IEnumerable<double[]> rows, TextWriter output)
    {
        var writer = new JsonEventWriter(output);
        foreach (double[] row in rows)
        {
            writer.Write(columns.Zip(row).Aggregate(new EventLine("dft"), (line, cell) => line.With(cell.First.Field, cell.Second)));
        }
    }

    private static void WriteCsv(Column[] columns, IEnumerable<double[]> rows, TextWriter output)
    {
        output.Write(string.Join(',', columns.Select(column => column.Field)) + "\n");
        foreach (double[] row in rows)
        {
            output.Write(string.Join(',', row.Select(value => double.IsFinite(value) ? value.ToString(CultureInfo.InvariantCulture) : "")) + "\n");
        }
    }

    private static void WriteText(Column[] columns, IEnumerable<double[]> rows, TextWriter output)
    {
        WriteCells(columns.Select(column => column.Heading));
        foreach (double[] row in rows)
        {
            WriteCells(columns.Zip(row, (column, value) => value.ToString(column.TextFormat, CultureInfo.InvariantCulture)));
        }

        void WriteCells(IEnumerable<string> cells) => output.Write(string.Join(' ', cells.Select(cell => cell.PadLeft(TextColumnWidth))) + "\n");
    }

    private static string Caption(DftResult result)
    {
        string rate = result.SampleRateHz is double rateHz ? FormattableString.Invariant($" at {rateHz} Hz") : " (frequencies in cycles a sample)";
        string method = result.Method switch { DftMethod.Fft => "FFT", DftMethod.ChirpZ => "chirp-Z transform", _ => "Goertzel recursion" };
        return $"{result.SampleCount} {(result.SampleCount == 1 ? "sample" : "samples")}{rate}, by the {method}";
    }

    private sealed record Column(string Field, string Heading, string TextFormat, Func<DftResult, int, double> Value);
}
