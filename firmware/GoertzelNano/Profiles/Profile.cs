using GoertzelNano.Streaming;

namespace GoertzelNano;

/// <summary>What to listen for.</summary>
public sealed class Profile
{
    private readonly Detector[] _detectors = new Detector[0];

    private Profile()
    {
    }

    /// <exception cref="ProfileException">The rate, or sampling in bursts, cannot carry the profile.</exception>
    internal Detector[] CreateDetectors(int sampleRateMilliHz, IDetectionListener listener, bool isBursty) => _detectors;
}
