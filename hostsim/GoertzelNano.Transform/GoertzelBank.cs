using System.Numerics;
using System.Runtime.InteropServices;

namespace GoertzelNano.Transform;

/// <summary>Plans the fewest recursions that serve a set of frequencies, and adds blocks to their sums. Immutable.</summary>
internal sealed class GoertzelBank
{
    /// <summary>
    /// The recursion starts afresh this often. Where its coefficient is near 2 or -2, as at 0 Hz and Nyquist,
    /// its error grows with the square of its steps; 256 steps keep that near 1e-12 of the signal.
    /// </summary>
    public const int BlockSamples = 256 * Remainders.Stride;

    private readonly Turns[] _frequencies;
    private readonly Complex[] _oneSampleDelays;
    private readonly List<int> _folded = [];

    // In the order of their recursions, which have one coefficient each.
    private readonly List<(int Frequency, int Recursion)> _recursed = [];
    private readonly List<double> _coefficients = [];

    public GoertzelBank(Turns[] frequencies)
    {
        _frequencies = frequencies;
        _oneSampleDelays = Array.ConvertAll(frequencies, frequency => frequency.Clockwise());
        List<int> others = [];
        for (int k = 0; k < frequencies.Length; k++)
        {
            (Frequencies.IsWholeBin(frequencies[k], Remainders.FoldLength) ? _folded : others).Add(k);
        }

        ShareRecursions([.. others]);
        RecursionCount = _coefficients.Count;
        while (_coefficients.Count % Vector<double>.Count != 0)
        {
            _coefficients.Add(0);
        }
    }

    /// <summary>The multiplies that each real sample costs.</summary>
    public int RecursionCount { get; }

    /// <summary>Adds the DFT of any number of real samples, the first of which is sample <paramref name="position"/>.</summary>
    public void Accumulate(ReadOnlySpan<double> samples, long position, Span<Complex> sums)
    {
        for (int done = 0, length; done < samples.Length; done += length)
        {
            length = Math.Min(BlockSamples, samples.Length - done);
            AddFolded(samples.Slice(done, length), position + done, sums);
            AddRecursed(samples.Slice(done, length), position + done, sums);
        }
    }

    // Frequencies with the same cos 4w share a recursion: f, -f, its mirror image fs/2 - f, and fs/4 plus or minus f.
    private void ShareRecursions(int[] indices)
    {
        double[] strideTurns = Array.ConvertAll(indices, k => (_frequencies[k] * Remainders.Stride).Size);
        Array.Sort(strideTurns, indices);
        double sharedTurns = double.NegativeInfinity;
        for (int i = 0; i < indices.Length; i++)
        {
            if (strideTurns[i] - sharedTurns > Remainders.Stride * Frequencies.RoundingTurns)
            {
                sharedTurns = strideTurns[i];
                _coefficients.Add(2 * (_frequencies[indices[i]] * Remainders.Stride).Clockwise().Real);
            }

            _recursed.Add((indices[i], _coefficients.Count - 1));
        }
    }

    private void AddFolded(ReadOnlySpan<double> block, long position, Span<Complex> sums)
    {
        if (_folded.Count == 0)
        {
            return;
        }

        Span<double> remainder = stackalloc double[Remainders.FoldLength];
        Remainders.Fold(block, remainder);
        foreach (int k in _folded)
        {
            sums[k] += ValueOf(remainder, 1, position, k);
        }
    }

    private void AddRecursed(ReadOnlySpan<double> block, long position, Span<Complex> sums)
    {
        int lanes = Vector<double>.Count;
        Span<Vector<double>> remainders = stackalloc Vector<double>[Remainders.RecursionLength];
        Span<double> interleaved = MemoryMarshal.Cast<Vector<double>, double>(remainders);
        for (int first = 0, next = 0; first < RecursionCount; first += lanes)
        {
            int offset = Remainders.Recurse(block, new Vector<double>(CollectionsMarshal.AsSpan(_coefficients)[first..]), remainders);
            for (; next < _recursed.Count && _recursed[next].Recursion < first + lanes; next++)
            {
                (int k, int recursion) = _recursed[next];
                sums[k] += ValueOf(interleaved[(recursion - first)..], lanes, position + offset, k);
            }
        }
    }

    // The recursion's last step and the phase correction in one: the DFT of the remainder where it lies in the signal.
    // For a single block and bin k, that place gives the factor exp(-j 2 pi k) of Sysel and Rajmic.
    private Complex ValueOf(ReadOnlySpan<double> remainder, int spacing, long position, int k)
    {
        Complex delay = _oneSampleDelays[k];
        Complex value = Complex.Zero;
        for (int i = (remainder.Length - 1) / spacing * spacing; i >= 0; i -= spacing)
        {
            value = (value * delay) + remainder[i];
        }

        return value * (_frequencies[k] * position).Clockwise();
    }
}
