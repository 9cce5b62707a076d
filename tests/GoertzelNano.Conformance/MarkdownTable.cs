namespace GoertzelNano.Conformance;

/// <summary>Prints a table in the form that the docs show it.</summary>
internal static class MarkdownTable
{
    public static void Print(string title, string[] headings, IEnumerable<object[]> rows)
    {
        Console.WriteLine($"\n{title}\n");
        PrintRow(headings);
        Console.WriteLine(string.Concat(Enumerable.Repeat("|---", headings.Length)) + "|");
        foreach (object[] row in rows)
        {
            PrintRow(row);
        }
    }

    private static void PrintRow(IEnumerable<object> cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}
