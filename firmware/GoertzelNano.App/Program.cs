using System;
using System.Threading;
using GoertzelNano.App.Outputs;
using GoertzelNano.App.Sources;
using GoertzelNano.Board;

namespace GoertzelNano.App;

internal static class Program
{
    public const string Version = "0.1.0";

    private const int RetryDelayMs = 500;

    public static void Main()
    {
        SerialLog.Line("boot version=" + Version + " speed=" + SerialLog.Decimal(SpeedProbe.MeasureHundredths(), 2));
        Capture capture = SetUp(out string sourceName, out OutputPin status);
        while (true)
        {
            try
            {
                capture.Run();
            }
            catch (ProfileException refusal)
            {
                SerialLog.Message("error", sourceName + ": " + refusal.Message);
                BlinkForEver(status);
            }
            catch (Exception fault)
            {
                // Drivers throw a plain Exception for most causes.
                SerialLog.Message("fault", "restarting " + sourceName + " after " + fault.GetType().Name + ": " + fault.Message);
                capture.Abandon();
                Thread.Sleep(RetryDelayMs);
            }
        }
    }

    // A method of its own, so that the settings' kilobyte of heap is free once it returns.
    private static Capture SetUp(out string sourceName, out OutputPin status)
    {
        BoardSettings settings = Drive.ReadBoardSettings();
        Profile profile = Drive.ReadProfile(settings);
        var pins = new EventPins(settings, profile);
        SampleSource source = settings.Source == BoardSettings.Adc ? new DmaAdcSource(settings)
            : settings.Source == BoardSettings.AdcTimer ? new TimedAdcSource(settings)
            : new MicrophoneSource(settings);
        sourceName = source.Name;
        status = pins.Status;
        return new Capture(source, profile, pins);
    }

    private static void BlinkForEver(OutputPin status)
    {
        while (true)
        {
            status.Set(!status.IsHigh);
            Thread.Sleep(100);
        }
    }
}
