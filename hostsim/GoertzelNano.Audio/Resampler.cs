namespace GoertzelNano.Audio;

/// <summary>
/// Changes the rate of one channel. Output sample n lies at time n / rate, as the input's do, and the count is kept in integers, so nothing drifts.
/// NAudio's resampler gives the same quality, but uses no vector instructions and takes most of the time of a run.
/// </summary>
internal sealed class Resampler
{
    private readonly SincFilter _filter;
    private readonly int _fromHz;
    private readonly int _toHz;
    private float[] _input;
    private float[] _output = [];
    private int _held;
    private int _fraction;

    public Resampler(int fromHz, int toHz)
    {
        _fromHz = fromHz;
        _toHz = toHz;
        _filter = new SincFilter(fromHz, toHz);
        _held = _filter.TapsBeforeCentre;
        _input = new float[_held];
    }

    /// <returns>The output that this input completes, valid until the next call.</returns>
    public ReadOnlyMemory<float> Process(ReadOnlySpan<float> input)
    {
        Hold(input);
        (int wholeStep, int fractionStep) = Math.DivRem(_fromHz, _toHz);
        int first = 0, count = 0;
        while (first + _filter.Taps <= _held)
        {
            _output[count++] = _filter.ValueAt(_input.AsSpan(first, _filter.Taps), _fraction);
            int carry = Math.DivRem(_fraction + fractionStep, _toHz, out _fraction);
            first += wholeStep + carry;
        }

        _held -= first;
        Array.Copy(_input, first, _input, 0, _held);
        return _output.AsMemory(0, count);
    }

    /// <returns>The rest of the output, so that it lasts as long as the input did.</returns>
    public ReadOnlyMemory<float> Flush() => Process(new float[_filter.Taps - _filter.TapsBeforeCentre - 1]);

    private void Hold(ReadOnlySpan<float> input)
    {
        if (_input.Length < _held + input.Length)
        {
            Array.Resize(ref _input, _filter.Taps + input.Length);
            _output = new float[((long)_input.Length * _toHz / _fromHz) + 1];
        }

        input.CopyTo(_input.AsSpan(_held));
        _held += input.Length;
    }
}
