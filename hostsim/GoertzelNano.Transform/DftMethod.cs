namespace GoertzelNano.Transform;

/// <summary>A way to compute DFT values. All give the same values, to rounding.</summary>
public enum DftMethod
{
    /// <summary>The method that is estimated to be fastest for the length and the frequencies.</summary>
    Automatic,

    /// <summary>The second-order recursion. It takes any frequencies.</summary>
    Goertzel,

    /// <summary>A fast Fourier transform of all samples. It takes whole bins only, at any length.</summary>
    Fft,

    /// <summary>The chirp-Z transform. It takes evenly spaced frequencies only.</summary>
    ChirpZ,
}
