using System;
using System.Device.I2s;

namespace GoertzelNano.App.Sources;

/// <summary>
/// A source that the I2S hardware clocks into DMA. The driver drops the oldest buffer silently when it overruns,
/// so loss is found by holding the sample count against the microsecond clock.
/// </summary>
internal abstract class I2sSource : SampleSource
{
    protected readonly byte[] Block;

    private const int DmaBytes = 32_768;
    private const int BlocksPerFeed = 8;
    private const int BlocksPerRateTrial = 64;
    private const int MaxRateTrials = 10;

    /// <summary>The DMA queue holds 480 ms or more. Giving up earlier than the driver does keeps the gap's place known.</summary>
    private const long MaxBacklogMicros = 420_000;

    private readonly I2sConnectionSettings _connection;
    private readonly int _blocksPerDmaBuffer;
    private I2sDevice? _device;
    private long _blockMicros;

    protected I2sSource(string name, I2sConnectionSettings connection, int bytesPerSample, int blocksPerDmaBuffer)
        : base(name, isBursty: false)
    {
        _connection = connection;
        _connection.BitsPerSample = I2sBitsPerSample.Bit16;
        _connection.CommunicationFormat = I2sCommunicationFormat.I2S;
        _connection.BufferSize = DmaBytes;
        _blocksPerDmaBuffer = blocksPerDmaBuffer;
        Block = new byte[bytesPerSample * Receiver.BlockSamples];
    }

    public override void Open()
    {
        MapPins();
        _device = new I2sDevice(_connection);
        MeasureRate();
        CheckSignal();
    }

    public override void Start()
    {
        DrainToPresent();
        AnchorSample = IdleMicros = BacklogMicros = 0;
        AnchorMicros = NowMicros;
    }

    public override void Feed(Receiver receiver)
    {
        I2sDevice device = _device!;

        // Read takes its span by value, so the interpreter clones 48 bytes at each call. No caller can avoid that.
        var span = new SpanByte(Block);
        long blockMicros = _blockMicros;
        long nowMicros = 0, idleMicros = 0, sampledMicros = AnchorMicros;
        for (int i = 0; i < BlocksPerFeed; i++)
        {
            idleMicros -= Clock.NowMicros();
            device.Read(span);
            nowMicros = Clock.NowMicros();
            idleMicros += nowMicros;

            // The block's length is rounded up, so the estimate runs late until the clock corrects it here.
            sampledMicros += blockMicros;
            if (sampledMicros > nowMicros)
            {
                sampledMicros = nowMicros;
            }
            else if (nowMicros - sampledMicros > MaxBacklogMicros)
            {
                AnchorSample += i * Receiver.BlockSamples;
                AnchorMicros = sampledMicros - blockMicros;
                SkipToPresent(receiver);
                return;
            }

            FeedBlock(receiver);
        }

        AnchorSample += BlocksPerFeed * Receiver.BlockSamples;
        AnchorMicros = sampledMicros;
        NowMicros = nowMicros;
        BacklogMicros = nowMicros - sampledMicros;
        IdleMicros += idleMicros;
    }

    public override void Dispose()
    {
        I2sDevice? device = _device;
        _device = null;
        device?.Dispose();
    }

    protected abstract void MapPins();

    /// <summary>Throws if what arrives cannot be audio.</summary>
    protected abstract void CheckSignal();

    protected abstract void FeedBlock(Receiver receiver);

    private void ReadBlock() => _device!.Read(new SpanByte(Block));

    // The ADC's rate depends on the firmware image, and is 0.8 to 18 % below what was asked for.
    private void MeasureRate()
    {
        DrainToPresent();
        long startMicros = ClockAfterBlocks(_blocksPerDmaBuffer);
        long earlierMicros = 0;
        for (int trial = 0; trial < MaxRateTrials; trial++)
        {
            long laterMicros = ClockAfterBlocks(BlocksPerRateTrial) - startMicros;
            startMicros += laterMicros;

            // Two trials that agree within 0.2 % were not held up by anything.
            if (500 * (laterMicros - earlierMicros) < laterMicros && 500 * (earlierMicros - laterMicros) < laterMicros)
            {
                long totalMicros = earlierMicros + laterMicros;
                RateMilliHz = (int)(2 * BlocksPerRateTrial * Receiver.BlockSamples * MicrosMilliHz / totalMicros);
                _blockMicros = (totalMicros / (2 * BlocksPerRateTrial)) + 3;
                return;
            }

            earlierMicros = laterMicros;
        }

        throw new InvalidOperationException("the sample rate is not steady");
    }

    private long ClockAfterBlocks(int count)
    {
        for (int i = 0; i < count; i++)
        {
            ReadBlock();
        }

        return Clock.NowMicros();
    }

    private void SkipToPresent(Receiver receiver)
    {
        DrainToPresent();
        long blocks = (SamplesIn(NowMicros - AnchorMicros) + (Receiver.BlockSamples / 2)) / Receiver.BlockSamples;
        long lostSamples = blocks * Receiver.BlockSamples;
        receiver.Skip(lostSamples);
        LostSamples += lostSamples;
        AnchorSample += lostSamples;
        AnchorMicros = NowMicros;
        BacklogMicros = 0;
    }

    /// <summary>Throws samples away until a read has to wait, and then the rest of that DMA buffer.</summary>
    private void DrainToPresent()
    {
        const long WaitedMicros = 5000;
        long beforeMicros;
        int readsLeft = 1000;
        NowMicros = Clock.NowMicros();
        do
        {
            beforeMicros = NowMicros;
            ReadBlock();
            NowMicros = Clock.NowMicros();
        }
        while (NowMicros - beforeMicros < WaitedMicros && --readsLeft > 0);

        for (int i = 1; i < _blocksPerDmaBuffer; i++)
        {
            ReadBlock();
        }
    }
}
