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
    private const string EmptyCell = "is an empty cell, not a number";

    /// <returns>The chosen columns' numbers, row by row.</returns>
    public double[] Read(string text, Action<string> warn)
    {
        var table = new Table(text);
        if (table.Rows.Count == 0)
        {
            throw new BadInputException($"{name}: it holds no numbers.");
        }

        List<Line> cells = ChosenCells(table, table.Separator == ',' && IsOneColumnOfDecimalCommas(table.Rows) ? NoSeparator : table.Separator);
        char mark = givenMark ?? DecimalMarkOf(cells, table.Separator);
        double[] numbers = [.. cells.Select(cell => Parse(cell, mark))];
        if (table.HeaderHoldsNumber)
        {
            warn($"{name}: {table.Header} is taken as a heading, not as a sample.");
        }

        return numbers;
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

    private List<Line> ChosenCells(Table table, char separator)
    {
        int first = firstColumn ?? table.LabelColumns;
        string[] firstRow = WithoutRemarks(table.Rows[0], separator, first);
        bool isRowVector = table.Rows.Count == 1 && firstRow.Length > 2 && firstColumn is null && columnCount == 1;
        if (isRowVector)
        {
            return [.. Cells.Split(table.Rows[0].Text, separator).Select(cell => table.Rows[0] with { Text = cell })];
        }

        int[] order = columnCount == 1 ? [0] : table.HeaderPutsImaginaryFirst(first) ? [1, 0] : [0, 1];
        List<Line> chosen = new(table.Rows.Count * columnCount);
        foreach (Line row in table.Rows)
        {
            string[] cells = WithoutRemarks(row, separator, first);
            if (ColumnFlaw(cells.Length, firstRow.Length, cells.Length - first) is string flaw)
            {
                throw Problem(row, cells.Length == 0 ? EmptyCell : $"has {cells.Length} {(cells.Length == 1 ? "column" : "columns")}{flaw}");
            }

            foreach (int column in order)
            {
                chosen.Add(row with { Text = cells[first + column] });
            }
        }

        return chosen;
    }

    private string[] WithoutRemarks(Line row, char separator, int first)
    {
        string[] cells = Cells.Split(row.Text, separator);
        int count = cells.Length;
        while (count - columnCount > first && Cells.IsTitle(cells[count - 1]))
        {
            count--;
        }

        return count == cells.Length ? cells : cells[..count];
    }

    private string? ColumnFlaw(int count, int firstRowCount, int usableCount) => (firstColumn, columnCount) switch
    {
        _ when count != firstRowCount => $", but the first line of numbers has {firstRowCount}",
        (null, 1) when usableCount != 1 => ". Choose one with --channel N, counted from 0, or give --complex",
        (null, 2) when usableCount > 2 => ". Choose the real part's with --channel N, counted from 0",
        (null, 2) when usableCount < 2 => ", but --complex needs two of numbers",
        _ when usableCount < columnCount => $", too few for --channel {firstColumn}, which counts from 0",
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
            "" => EmptyCell,
            _ when Cells.IsMissingValue(cell.Text) => "is not a finite number",
            _ when Cells.IsNumber(cell.Text) => $"does not have the file's decimal mark, the {MarkName(mark)}",
            _ when Cells.IsNumber(string.Concat(cell.Text.Where(character => !".,' \u00A0\u202F".Contains(character)))) =>
                "is not a number. Save it without thousands separators",
            _ => "is not a number",
        });
    }

    private static string MarkName(char mark) => mark == ',' ? "comma" : "point";

    private BadInputException Problem(Line line, string cause) => new($"{name}: {line} {cause}.");
}
