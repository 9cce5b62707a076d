using System.Numerics;
using System.Runtime.InteropServices;

namespace GoertzelNano.Transform;

/// <summary>
/// The two inner loops. Each divides a block, as a polynomial, by a short one that is zero at the wanted frequencies.
/// The remainder is a few samples with the same DFT there as the whole block.
/// </summary>
internal static class Remainders
{
    /// <summary>How many recursions take turns at the samples. One alone would wait on its own last result.</summary>
    public const int Stride = 4;

    public const int RecursionLength = 2 * Stride;

    /// <summary>The common period of 0, fs/6, fs/4, fs/3 and fs/2.</summary>
    public const int FoldLength = 12;

    /// <summary>
    /// Runs s[n] = x[n] + 2 cos(4w) s[n-4] - s[n-8], one frequency to a lane, at one multiply a sample.
    /// The remainder is the last four states, then the four before them negated.
    /// </summary>
    /// <returns>The position in the block of the remainder's first sample.</returns>
    public static int Recurse(ReadOnlySpan<double> block, Vector<double> coefficients, Span<Vector<double>> remainder)
    {
        // Zeros fill the last round.
        int wholeLength = block.Length - (block.Length % RecursionLength);
        Span<double> last = stackalloc double[RecursionLength];
        block[wholeLength..].CopyTo(last);

        remainder.Clear();
        Advance(block[..wholeLength], coefficients, remainder);
        if (wholeLength < block.Length)
        {
            Advance(last, coefficients, remainder);
            wholeLength += RecursionLength;
        }

        return wholeLength - Stride;
    }

    /// <summary>Adds up every twelfth sample, with no multiplies. The remainder lies at the block's start.</summary>
    public static void Fold(ReadOnlySpan<double> block, Span<double> remainder)
    {
        // Six vectors hold a whole number of periods at every vector width.
        const int Vectors = 6;
        ReadOnlySpan<Vector<double>> x = MemoryMarshal.Cast<double, Vector<double>>(block);
        Vector<double> a = default, b = default, c = default, d = default, e = default, f = default;
        int done = 0;
        for (; x.Length >= Vectors; x = x[Vectors..], done += Vectors * Vector<double>.Count)
        {
            (a, b, c, d, e, f) = (a + x[0], b + x[1], c + x[2], d + x[3], e + x[4], f + x[5]);
        }

        remainder.Clear();
        AddWrapped(MemoryMarshal.Cast<Vector<double>, double>([a, b, c, d, e, f]), remainder);
        AddWrapped(block[done..], remainder);
    }

    // Two steps a round, so that the newer and older states swap roles and nothing is copied.
    private static void Advance(ReadOnlySpan<double> x, Vector<double> coefficients, Span<Vector<double>> state)
    {
        (Vector<double> new0, Vector<double> new1, Vector<double> new2, Vector<double> new3) = (state[0], state[1], state[2], state[3]);
        (Vector<double> old0, Vector<double> old1, Vector<double> old2, Vector<double> old3) = (-state[4], -state[5], -state[6], -state[7]);
        for (; x.Length >= RecursionLength; x = x[RecursionLength..])
        {
            old0 = Vector.MultiplyAddEstimate(coefficients, new0, new Vector<double>(x[0]) - old0);
            old1 = Vector.MultiplyAddEstimate(coefficients, new1, new Vector<double>(x[1]) - old1);
            old2 = Vector.MultiplyAddEstimate(coefficients, new2, new Vector<double>(x[2]) - old2);
            old3 = Vector.MultiplyAddEstimate(coefficients, new3, new Vector<double>(x[3]) - old3);
            new0 = Vector.MultiplyAddEstimate(coefficients, old0, new Vector<double>(x[4]) - new0);
            new1 = Vector.MultiplyAddEstimate(coefficients, old1, new Vector<double>(x[5]) - new1);
            new2 = Vector.MultiplyAddEstimate(coefficients, old2, new Vector<double>(x[6]) - new2);
            new3 = Vector.MultiplyAddEstimate(coefficients, old3, new Vector<double>(x[7]) - new3);
        }

        (state[0], state[1], state[2], state[3]) = (new0, new1, new2, new3);
        (state[4], state[5], state[6], state[7]) = (-old0, -old1, -old2, -old3);
    }

    private static void AddWrapped(ReadOnlySpan<double> samples, Span<double> remainder)
    {
        for (int n = 0; n < samples.Length; n++)
        {
            remainder[n % FoldLength] += samples[n];
        }
    }
}
