namespace GoertzelNano.Cli.Detect;

/// <param name="Channel">Null for every channel.</param>
internal sealed record DetectSettings(Profile Profile, int? Channel = null, int? RawRateHz = null, bool Explains = false);
