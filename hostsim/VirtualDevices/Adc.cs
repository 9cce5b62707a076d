using GoertzelNano.VirtualDevices;

namespace System.Device.Adc;

public sealed class AdcController
{
    public AdcChannel OpenChannel(int channelNumber)
    {
        Hardware.Current.OpenAdcChannel(channelNumber);
        return new AdcChannel();
    }
}

public sealed class AdcChannel : IDisposable
{
    private bool _isDisposed;

    internal AdcChannel()
    {
    }

    public int ReadValue() => _isDisposed ? throw new ObjectDisposedException(nameof(AdcChannel)) : Hardware.Current.ReadAdc();

    public void Dispose() => _isDisposed = true;
}
