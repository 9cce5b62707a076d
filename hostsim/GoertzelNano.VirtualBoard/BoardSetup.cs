namespace GoertzelNano.VirtualBoard;

/// <summary>How a virtual board is built, what is on its drive, and what goes wrong with it. Times are seconds into the audio.</summary>
internal sealed record BoardSetup
{
    /// <summary>The text of profile.txt, or null for no such file.</summary>
    public string? ProfileText { get; init; }

    /// <summary>The text of board.txt, or null for no such file.</summary>
    public string? SettingsText { get; init; }

    /// <summary>1 is the nominal board.</summary>
    public double Speed { get; init; } = 1;

    /// <summary>The ADC loses two conversions after every so many: 254 from firmware 1.15 on (a rate factor of 0.99), and 9 before (0.82).</summary>
    public int AdcRunLength { get; init; } = CurrentAdcRunLength;

    /// <summary>The stereo slot that the microphone drives, or null if it is not connected.</summary>
    public int? MicrophoneSlot { get; init; } = 1;

    /// <summary>How long the board runs on after the audio, so that its last event can end.</summary>
    public double TailSeconds { get; init; } = 1;

    /// <summary>How long after the firmware is ready the audio begins.</summary>
    public double AudioDelaySeconds { get; init; }

    /// <summary>Times at which the interpreter stands still, as in a long garbage collection.</summary>
    public IReadOnlyList<Stall> Stalls { get; init; } = [];

    /// <summary>Times at which the next read of the source throws.</summary>
    public IReadOnlyList<double> DriverFaultSeconds { get; init; } = [];

    /// <summary>Times at which the next write to a pin throws.</summary>
    public IReadOnlyList<double> PinFaultSeconds { get; init; } = [];

    /// <summary>Given the time and the counts that the ADC or the microphone would give, says what it gives.</summary>
    public Func<double, double, double>? InputFault { get; init; }

    public const int CurrentAdcRunLength = 254;
    public const int OldAdcRunLength = 9;
}

internal sealed record Stall(double AtSeconds, double ForSeconds);
