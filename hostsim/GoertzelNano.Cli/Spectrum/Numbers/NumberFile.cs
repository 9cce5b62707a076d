using GoertzelNano.Audio;

namespace GoertzelNano.Cli.Spectrum.Numbers;

/// <summary>
/// Reads samples from a table as people save it. It never guesses: what can be read in two ways stops it, with the line and the fix.
/// </summary>
/// <param name="name">The file, for messages.</param>
/// <param name="firstColumn">The column that the user chose. Without one, the table must have just the columns needed.</param>
/// <param name="columnCount">1, or 2 for complex samples.</param>
/// <param name="givenMark">The decimal mark, if the user named it.</param>
internal sealed class NumberFile(string name, int? firstColumn, int columnCount, char? givenMark)
{
    private const char NoSeparator = '\n';
    private const int LongestQuote = 40;

    /// <returns>The chosen columns' numbers, row by row.</returns>
    public double[] Read(string text)
    {
        List<Line> lines = FilledLines(text);
        string lastRow = lines.FindLast(line => line.Text.Any(char.IsAsciiDigit))?.Text ?? "";
        char separator = Cells.SeparatorOf(lastRow);
        lines.RemoveRange(0, HeadingCount(lines, Cells.Split(lastRow, separator), separator));
        if (lines.Count == 0)
        {
            throw new BadInputException($"{name}: it holds no numbers.");
        }

        List<Line> cells = ChosenCells(lines, separator == ',' && IsOneColumnOfDecimalCommas(lines) ? NoSeparator : separator);
        char mark = givenMark ?? DecimalMarkOf(cells, separator);
        return [.. cells.Select(cell => Parse(cell, mark))];
    }

    private static List<Line> FilledLines(string text)
    {
        List<Line> lines = [];
        int number = 0;
        foreach (ReadOnlySpan<char> raw in text.AsSpan().EnumerateLines())
        {
            number++;

            // Byte-order marks, also of files that were joined, and the end-of-file mark of DOS.
            ReadOnlySpan<char> line = raw.Trim("\uFEFF\u200B\u001A");
            bool isComment = line.TrimStart() is ['#' or '%'] or ['#' or '%', ' ', ..] or ['/', '/', ..];
            if (!isComment && !line.Trim().Trim(",; \t").IsEmpty)
            {
                lines.Add(new Line(number, line.ToString().Replace('\u2212', '-')));
            }
        }

        return lines;
    }

    // The last row shows which column is the first to hold numbers. Those before it are times or labels.
    private static int HeadingCount(List<Line> lines, string[] last, char separator)
    {
        int column = Math.Max(0, Array.FindIndex(last, Cells.IsNumber));
        bool rowsHaveLabels = column > 0 && last[0] is [char initial, ..] && char.IsLetter(initial);
        return lines.TakeWhile(IsHeading).Count();

        bool IsHeading(Line line)
        {
            string[] cells = Cells.Split(line.Text, separator);
            return cells.ElementAtOrDefault(column) is null or ""
                ? line.Text.Any(char.IsLetter) || !line.Text.Any(char.IsDigit)
                : Cells.IsTitle(cells[column]) || (column > 0 && !rowsHaveLabels && cells[0] is [char first, ..] && char.IsLetter(first));
        }
    }

    private bool IsOneColumnOfDecimalCommas(List<Line> lines)
    {
        if (givenMark == ',')
        {
            return !lines[^1].Text.Contains('"');
        }

        if (givenMark == '.' || firstColumn is not null || columnCount > 1)
        {
            return false;
        }

        if (lines.Exists(line => Cells.ProvesDecimalComma(line.Text.Trim())) && !lines.Exists(line => line.Text.Contains('.')))
        {
            return true;
        }

        return lines.Find(line => line.Text.TrimEnd().TrimEnd(',').Contains(',')) is Line comma && lines.TrueForAll(line => Cells.TryParse(line.Text, ',', out _))
            ? throw Problem(comma, "may be one number or two columns. Give --decimal comma for one, or --channel N or --complex for columns")
            : false;
    }

    private List<Line> ChosenCells(List<Line> lines, char separator)
    {
        string[] first = Cells.Split(lines[0].Text, separator);
        if (lines.Count == 1 && first.Length > 2 && firstColumn is null && columnCount == 1)
        {
            // A row vector.
            return [.. first.Select(cell => lines[0] with { Text = cell })];
        }

        List<Line> chosen = new(lines.Count * columnCount);
        foreach (Line line in lines)
        {
            string[] cells = Cells.Split(line.Text, separator);
            if (ColumnFlaw(cells.Length, first.Length) is string flaw)
            {
                throw Problem(line, $"has {cells.Length} {(cells.Length == 1 ? "column" : "columns")}{flaw}");
            }

            for (int column = 0; column < columnCount; column++)
            {
                chosen.Add(line with { Text = cells[(firstColumn ?? 0) + column] });
            }
        }

        return chosen;
    }

    private string? ColumnFlaw(int count, int firstLineCount) => (firstColumn, columnCount) switch
    {
        _ when count != firstLineCount => $", but the first line of numbers has {firstLineCount}",
        (null, 1) when count != 1 => ". Choose one with --channel N, counted from 0, or give --complex",
        (null, 2) when count > 2 => ". Choose the real part's with --channel N, counted from 0",
        (null, 2) when count < 2 => ", but --complex needs two",
        (int first, _) when first > count - columnCount => $", too few for --channel {first}, which counts from 0",
        _ => null,
    };

    // Semicolons are what a spreadsheet uses where the comma is the decimal mark, so there it is the point that may mark thousands.
    private char DecimalMarkOf(List<Line> cells, char separator)
    {
        List<Line> marked = cells.FindAll(cell => cell.Text.AsSpan().ContainsAny('.', ','));
        Line? witness = marked.Find(cell => !Cells.MayHoldThousands(cell.Text));
        char mark = (witness ?? marked.FirstOrDefault())?.Text.Contains(',') == true ? ',' : '.';
        bool isInDoubt = separator == ';' ? mark == '.' && marked.Count < cells.Count : mark == ',';
        return witness is null && marked.Count > 0 && isInDoubt
            ? throw Problem(marked[0], $"may have a thousands separator. Save it without, or give --decimal {MarkName(mark)} if that is the decimal mark")
            : mark;
    }

    private double Parse(Line cell, char mark)
    {
        if (Cells.TryParse(cell.Text, mark, out double value))
        {
            return double.IsFinite(value) ? value : throw Problem(cell, "is not a finite number");
        }

        throw Problem(cell, cell.Text switch
        {
            "" => "is an empty cell, not a number",
            _ when Cells.IsMissingValue(cell.Text) => "is not a finite number",
            _ when Cells.IsNumber(cell.Text) => $"does not have the file's decimal mark, the {MarkName(mark)}",
            _ when Cells.IsNumber(string.Concat(cell.Text.Where(character => !".,' \u00A0\u202F".Contains(character)))) =>
                "is not a number. Save it without thousands separators",
            _ => "is not a number",
        });
    }

    private static string MarkName(char mark) => mark == ',' ? "comma" : "point";

    private BadInputException Problem(Line line, string cause) =>
        new($"{name}: line {line.Number}: '{(line.Text.Length > LongestQuote ? line.Text[..LongestQuote] + "..." : line.Text)}' {cause}.");

    /// <summary>A line, or a cell of it.</summary>
    private sealed record Line(int Number, string Text);
}
