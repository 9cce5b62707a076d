namespace GoertzelNano.App;

/// <summary>Times a loop of known cost, because ESP32 images differ tenfold in how fast they interpret.</summary>
internal static class SpeedProbe
{
    private const int Samples = 250;
    private const int Passes = 8;

    /// <summary>2,000 turns of the loop cost 3.87 million units, and the nominal board does 100 million a second.</summary>
    private const long NominalMicros = 38_700;

    /// <returns>The board's speed, where 100 is the nominal board.</returns>
    public static long MeasureHundredths()
    {
        int[] samples = new int[Samples];
        long startMicros = Clock.NowMicros();
        for (int pass = 0; pass < Passes; pass++)
        {
            RunTextbookRecursion(samples, 27_980);
        }

        return 100 * NominalMicros / (Clock.NowMicros() - startMicros + 1);
    }

    private static int RunTextbookRecursion(int[] x, int c)
    {
        int s1 = 0, s2 = 0;
        for (int i = 0; i < x.Length; i++)
        {
            int s = x[i] + (int)((long)c * s1 >> 14) - s2;
            s2 = s1;
            s1 = s;
        }

        return s1;
    }
}
