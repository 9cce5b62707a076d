namespace GoertzelNano.Board;

/// <summary>Which of the board's pins a profile drives. A job with no pin has <see cref="BoardSettings.NoPin"/>.</summary>
internal sealed class PinPlan
{
    public readonly int[] CodePins;
    public readonly int StrobePin;
    public readonly int CarrierPin;

    /// <summary>One for each tone and pattern, by <see cref="Detection.Index"/>.</summary>
    public readonly int[] TargetPins;

    public PinPlan(BoardSettings settings, Profile profile)
    {
        bool hasDtmf = profile.Has("dtmf");
        CodePins = hasDtmf ? settings.CodePins : new int[0];
        StrobePin = hasDtmf ? settings.StrobePin : BoardSettings.NoPin;
        CarrierPin = profile.Has("fsk") ? settings.CarrierPin : BoardSettings.NoPin;
        TargetPins = new int[profile.TargetCount];
        int[] leds = settings.TonePins;
        int next = 0;
        for (int target = 0; target < TargetPins.Length; target++)
        {
            while (next < leds.Length && settings.UseOf(leds[next], profile) != null)
            {
                next++;
            }

            TargetPins[target] = next < leds.Length ? leds[next++] : BoardSettings.NoPin;
        }
    }
}
