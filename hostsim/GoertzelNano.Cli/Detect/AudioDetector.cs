using GoertzelNano.Audio;
using GoertzelNano.Cli.Output;

namespace GoertzelNano.Cli.Detect;

/// <summary>Streams one input after another through a receiver for each channel.</summary>
internal sealed class AudioDetector(DetectSettings settings)
{
    private readonly List<ChannelReceiver> _receivers = [];
    private readonly short[] _block = new short[1 << 15];

    /// <param name="report">Called with each event as soon as it is complete.</param>
    /// <param name="afterBlock">Called now and then, to show progress.</param>
    public void Run(AudioReader reader, Action<EventLine> report, Action? afterBlock = null)
    {
        reader.RequireChannel(settings.Channel);
        int count = settings.Channel is null ? reader.Channels : 1;
        IEventSink sink = count == 1 ? new OneChannel(report) : new ChannelMerger(count, report);
        for (int i = 0; i < count; i++)
        {
            if (i == _receivers.Count)
            {
                _receivers.Add(new ChannelReceiver(settings));
            }

            _receivers[i].Begin(sink, reader.Channels == 1 ? null : settings.Channel ?? i);
        }

        try
        {
            if (reader is { IsQ15: true, Channels: 1, SampleRateHz: ChannelReceiver.RateHz })
            {
                FeedAsStored(reader, afterBlock);
            }
            else
            {
                FeedConverted(new ChannelSplitter(reader, settings.Channel, ChannelReceiver.RateHz), sink, afterBlock);
            }
        }
        finally
        {
            for (int i = 0; i < count; i++)
            {
                _receivers[i].Finish();
            }

            sink.CatchUp(double.PositiveInfinity);
        }
    }

    private void FeedAsStored(AudioReader reader, Action? afterBlock)
    {
        while (reader.ReadQ15(_block) is > 0 and int count)
        {
            _receivers[0].Feed(_block, 0, count);
            afterBlock?.Invoke();
        }
    }

    // The channels go hop by hop in step, so that how the input was cut into reads cannot change how they are merged.
    private void FeedConverted(ChannelSplitter input, IEventSink sink, Action? afterBlock)
    {
        long position = 0;
        while (input.Read() is > 0 and int count)
        {
            for (int offset = 0; offset < count;)
            {
                int step = Math.Min(count - offset, Receiver.BlockSamples - (int)(position % Receiver.BlockSamples));
                for (int i = 0; i < input.Samples.Length; i++)
                {
                    _receivers[i].Feed(input.Samples[i], offset, step);
                }

                offset += step;
                position += step;
                if (position % Receiver.BlockSamples == 0)
                {
                    sink.CatchUp((double)position / ChannelReceiver.RateHz);
                }
            }

            afterBlock?.Invoke();
        }
    }

    private sealed class OneChannel(Action<EventLine> report) : IEventSink
    {
        public void Started(EventLine line)
        {
        }

        public void Ended(EventLine line)
        {
            if (line.Kind != DetectionKind.Carrier)
            {
                report(line);
            }
        }

        public void CatchUp(double nowSeconds)
        {
        }
    }
}
