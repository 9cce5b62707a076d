namespace GoertzelNano.Audio.Formats;

/// <summary>Turns one format's bytes into samples. It throws <see cref="InvalidDataException"/> with a cause that the user can read.</summary>
internal abstract class Decoder
{
    public const string CutOff = "the file is cut off";
    public const string Damaged = "the audio is damaged, so times may be off";
    public const string FormatChanges = "its rate or channels change part-way, and the rest is not read";

    public int SampleRateHz { get; protected init; }

    public int Channels { get; protected init; }

    /// <summary>What was wrong with audio that could be decoded all the same. Known once <see cref="Read"/> has returned 0.</summary>
    public string? Flaw { get; protected set; }

    /// <param name="samples">Room for a whole number of interleaved frames.</param>
    /// <returns>How many samples were written: whole frames, and 0 only at the end.</returns>
    public abstract int Read(Span<float> samples);
}
