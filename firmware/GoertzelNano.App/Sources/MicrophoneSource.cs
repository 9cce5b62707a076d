using System;
using System.Device.I2s;
using GoertzelNano.Board;
using nanoFramework.Hardware.Esp32;

namespace GoertzelNano.App.Sources;

/// <summary>An I2S microphone such as the INMP441. Both slots are read, because the mono formats deliver half the rate.</summary>
internal sealed class MicrophoneSource : I2sSource
{
    private const int RateHz = 8000;
    private const int FrameBytes = 4;

    private readonly BoardSettings _settings;
    private readonly int _gainBits;
    private int _slot;

    public MicrophoneSource(BoardSettings settings)
        : base(BoardSettings.I2sMic, Connection(), FrameBytes, blocksPerDmaBuffer: 4)
    {
        _settings = settings;
        _gainBits = settings.MicGainBits;
    }

    // In a quiet room only the bits below those 12 move.
    public override bool IsStuck() => CountChanges(_slot) == 0;

    protected override void MapPins()
    {
        Configuration.SetPinFunction(_settings.MicClockPin, DeviceFunction.I2S1_BCK);
        Configuration.SetPinFunction(_settings.MicSelectPin, DeviceFunction.I2S1_WS);
        Configuration.SetPinFunction(_settings.MicDataPin, DeviceFunction.I2S1_MDATA_IN);
    }

    // Which slot is left differs between chips and images. The one that the microphone drives is the one that moves.
    protected override void CheckSignal()
    {
        int firstChanges = CountChanges(0), secondChanges = CountChanges(1);
        if (firstChanges + secondChanges == 0)
        {
            throw new InvalidOperationException("the microphone sends nothing; check its wiring");
        }

        _slot = _settings.MicSlot != BoardSettings.AnySlot ? _settings.MicSlot : secondChanges > firstChanges ? 1 : 0;
    }

    protected override void FeedBlock(Receiver receiver) => receiver.FeedStereoBlock(Block, _slot, _gainBits);

    // The driver routes the data pin only for exactly this mode.
    private static I2sConnectionSettings Connection() => new(1)
    {
        Mode = I2sMode.Master | I2sMode.Rx,
        SampleRate = RateHz,
        ChannelFormat = I2sChannelFormat.RightLeft,
    };

    private int CountChanges(int slot)
    {
        int changes = 0;
        for (int lowByte = (2 * slot) + FrameBytes; lowByte < Block.Length; lowByte += FrameBytes)
        {
            changes += Block[lowByte] == Block[lowByte - FrameBytes] ? 0 : 1;
        }

        return changes;
    }
}
