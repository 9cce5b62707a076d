using GoertzelNano.Streaming;

namespace GoertzelNano.Profiles;

/// <summary>What a profile says about one detector. To add a kind, derive from this and name it in <see cref="ProfileReader"/>.</summary>
internal abstract class DetectorSettings
{
    /// <summary>The frequencies that the detector listens to.</summary>
    public abstract WatchedTone[] WatchedTones();

    /// <exception cref="ProfileException">The rate, or sampling in bursts, cannot carry it: see <see cref="ProfileException.CannotCarry"/>.</exception>
    public abstract Detector CreateDetector(int sampleRateMilliHz, IDetectionListener listener, bool isBursty);
}
