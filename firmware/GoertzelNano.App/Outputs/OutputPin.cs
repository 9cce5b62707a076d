using System.Device.Gpio;
using GoertzelNano.Board;

namespace GoertzelNano.App.Outputs;

/// <summary>A pin that starts low and is written only when it changes: one write costs as much as 15 samples of detection.</summary>
internal sealed class OutputPin
{
    public bool IsHigh;

    private readonly GpioPin? _pin;

    // PinValue.High allocates on the interpreter, as every struct does.
    private readonly PinValue _high = PinValue.High;
    private readonly PinValue _low = PinValue.Low;

    /// <param name="controller">Opens the pin.</param>
    /// <param name="number">With <see cref="BoardSettings.NoPin"/>, writes go nowhere.</param>
    public OutputPin(GpioController controller, int number)
    {
        if (number == BoardSettings.NoPin)
        {
            return;
        }

        try
        {
            _pin = controller.OpenPin(number, PinMode.Output);
            _pin.Write(_low);
        }
        catch (System.Exception)
        {
            _pin = null;
            SerialLog.Message("warning", "GPIO " + number + " cannot be opened as an output, and stays unused");
        }
    }

    public void Set(bool isHigh)
    {
        if (isHigh != IsHigh)
        {
            _pin?.Write(isHigh ? _high : _low);
            IsHigh = isHigh;
        }
    }
}
