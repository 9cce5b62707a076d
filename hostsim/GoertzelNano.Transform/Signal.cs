using System.Numerics;

namespace GoertzelNano.Transform;

/// <summary>Real or complex samples, so that a method is written once for both.</summary>
internal readonly ref struct Signal
{
    public Signal(ReadOnlySpan<double> samples) => RealSamples = samples;

    public Signal(ReadOnlySpan<Complex> samples) => ComplexSamples = samples;

    public ReadOnlySpan<double> RealSamples { get; }

    public ReadOnlySpan<Complex> ComplexSamples { get; }

    public bool IsComplex => !ComplexSamples.IsEmpty;

    public int Length => RealSamples.Length + ComplexSamples.Length;

    public Complex this[int n] => IsComplex ? ComplexSamples[n] : RealSamples[n];
}
