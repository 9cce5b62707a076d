using System;
using System.Device.I2s;
using GoertzelNano.Board;
using nanoFramework.Hardware.Esp32;

namespace GoertzelNano.App.Sources;

/// <summary>The classic ESP32's built-in ADC, clocked by I2S.</summary>
internal sealed class DmaAdcSource : I2sSource
{
    /// <summary>The driver hands over one word in four, and its clock cannot go below 19,532.</summary>
    private const int RequestedRateHz = 32_000;

    private readonly int _pin;
    private readonly int _channel;

    public DmaAdcSource(BoardSettings settings)
        : base(BoardSettings.Adc, Connection(), bytesPerSample: 2, blocksPerDmaBuffer: 1)
    {
        _pin = settings.AdcPin;
        _channel = settings.AdcChannel;
    }

    protected override void MapPins() => Configuration.SetPinFunction(_pin, DeviceFunction.I2S1_MDATA_IN);

    protected override void CheckSignal()
    {
        if (Block[1] >> 4 != _channel)
        {
            throw new InvalidOperationException("DMA delivers no words from the ADC's channel; try source = adc-timer");
        }
    }

    protected override void FeedBlock(Receiver receiver) => receiver.FeedAdcBlock(Block);

    private static I2sConnectionSettings Connection() => new(1)
    {
        Mode = I2sMode.Master | I2sMode.Rx | I2sMode.AdcBuiltIn,
        SampleRate = RequestedRateHz,
        ChannelFormat = I2sChannelFormat.OnlyLeft,
    };
}
