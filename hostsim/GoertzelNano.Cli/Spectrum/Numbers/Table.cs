namespace GoertzelNano.Cli.Spectrum.Numbers;

/// <summary>A number file's lines, sorted into heading and rows. The last row serves as the model, since no title can be there.</summary>
internal sealed class Table
{
    private readonly string[] _lastCells;

    public Table(string text)
    {
        Rows = FilledLines(text);
        string lastRow = Rows.FindLast(line => line.Text.Any(char.IsAsciiDigit))?.Text ?? "";
        Separator = Cells.SeparatorOf(lastRow);
        _lastCells = Cells.Split(lastRow, Separator);

        int headingCount = Rows.TakeWhile(IsHeading).Count();
        Header = headingCount == 0 ? null : Rows[headingCount - 1];
        Rows.RemoveRange(0, headingCount);
    }

    public char Separator { get; }

    /// <summary>The heading's last line.</summary>
    public Line? Header { get; }

    public List<Line> Rows { get; }

    /// <summary>How many columns of times or labels come before the numbers.</summary>
    public int LabelColumns => Math.Min(FirstNumber(_lastCells), FirstNumber(Cells.Split(Rows[0].Text, Separator)));

    /// <summary>Whether the header could be a row with a typing error.</summary>
    public bool HeaderHoldsNumber => Header?.Text.Split([Separator, ' ', '"']).Any(Cells.IsNumber) == true;

    public bool HeaderPutsImaginaryFirst(int column) => Cells.Split(Header?.Text.ToUpperInvariant() ?? "", Separator).Skip(column).ToArray()
        is ["IM" or "IMAG" or "IMAGINARY" or "Q", "RE" or "REAL" or "I", ..];

    private static int FirstNumber(string[] cells) => Math.Max(0, Array.FindIndex(cells, Cells.IsNumber));

    private static List<Line> FilledLines(string text)
    {
        List<Line> lines = [];
        int number = 0;
        foreach (ReadOnlySpan<char> raw in text.AsSpan().EnumerateLines())
        {
            number++;

            // Byte-order marks, also of files that were joined, and the end-of-file mark of DOS.
            ReadOnlySpan<char> line = raw.Trim("\uFEFF\u200B\u001A");
            bool isComment = line.TrimStart() is ['#' or '%'] or ['#' or '%', ' ', ..] or ['/', '/', ..] or ['`', '`', '`', ..];
            if (!isComment && !line.Trim().Trim(",; \t").IsEmpty)
            {
                lines.Add(new Line(number, line.ToString().Replace('\u2212', '-')));
            }
        }

        return lines;
    }

    private static bool StartsWithLetter(string[] cells) => cells is [[char initial, ..], ..] && char.IsLetter(initial);

    private bool IsHeading(Line line)
    {
        int column = FirstNumber(_lastCells);
        string[] cells = Cells.Split(line.Text, Separator);
        return cells.ElementAtOrDefault(column) is null or ""
            ? cells.Any(cell => cell.Length > 0 && Cells.IsTitle(cell))
            : Cells.IsTitle(cells[column]) || (column > 0 && StartsWithLetter(cells) && !StartsWithLetter(_lastCells));
    }
}
