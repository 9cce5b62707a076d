namespace GoertzelNano.Conformance;

internal static class EditDistance
{
    /// <summary>The fewest wrong, missing and extra characters that turn one text into the other.</summary>
    public static int Between(string sent, string received)
    {
        int[] row = [.. Enumerable.Range(0, received.Length + 1)];
        foreach (char expected in sent)
        {
            int diagonal = row[0]++;
            for (int j = 1; j < row.Length; j++)
            {
                int replaced = diagonal + (expected == received[j - 1] ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(replaced, 1 + Math.Min(row[j], row[j - 1]));
            }
        }

        return row[^1];
    }
}
