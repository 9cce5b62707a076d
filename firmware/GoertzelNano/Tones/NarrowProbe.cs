using System;
using GoertzelNano.Kernel;
using GoertzelNano.Streaming;

namespace GoertzelNano.Tones;

/// <summary>
/// A slower second look, for a tone among several close ones or deep in noise. Summing four hops in phase makes a filter
/// four times as narrow, and the same fit runs on six of those sums. It sees only the middle 16 Hz of a target.
/// </summary>
internal sealed class NarrowProbe
{
    public const int StepHops = 4;

    /// <summary>Where the sums began to hold their present level.</summary>
    public long RunStartSample;

    private const int StepSamples = StepHops * SampleRing.HopSamples;
    private const int LeastSnrQ4 = 4 * 16;

    private readonly HopFilter _filter;
    private readonly HopFrame _sums = new(ToneBank.WindowHops);
    private long _lastSample;
    private long _runPower;

    public NarrowProbe(HopFilter filter)
    {
        _filter = filter;
    }

    /// <summary>Adds the newest four hops. A step that is left out begins a new run.</summary>
    /// <returns>Whether the fit now holds a sine that makes up a good part of the wide filter's power.</returns>
    public bool Measure(ToneBank bank, SineFit fit, long envelope)
    {
        long power = AddSum(bank), now = bank.EndSample;
        if (now != _lastSample + StepSamples || 3 * power < _runPower || power > 3 * _runPower)
        {
            RunStartSample = now - StepSamples;
            _runPower = power;
        }

        _lastSample = now;
        _runPower += (power - _runPower) >> 2;

        // Within a quarter turn, an alias of this narrower filter has a ninth of its power at most.
        return now - RunStartSample >= ToneBank.WindowHops * StepSamples && 5 * _runPower >= envelope && fit.FitOne(_sums, 0, 1)
            && fit.SnrQ4 >= LeastSnrQ4;
    }

    private long AddSum(ToneBank bank)
    {
        long[] xs = bank.History.Real, ys = bank.History.Imaginary;
        long cos = _filter.StepCosQ30, sin = _filter.StepSinQ30;
        int stride = bank.Stride, i0 = _filter.Slot, i1 = i0 + stride, i2 = i1 + stride, i3 = i2 + stride;
        long x = xs[i3], y = ys[i3];
        long u = xs[i2] + ((x * cos - y * sin) >> 30), v = ys[i2] + ((x * sin + y * cos) >> 30);
        x = xs[i1] + ((u * cos - v * sin) >> 30);
        y = ys[i1] + ((u * sin + v * cos) >> 30);
        u = (xs[i0] + ((x * cos - y * sin) >> 30)) >> 2;
        v = (ys[i0] + ((x * sin + y * cos) >> 30)) >> 2;

        HopFrame sums = _sums;
        Array.Copy(sums.Real, 0, sums.Real, 1, ToneBank.WindowHops - 1);
        Array.Copy(sums.Imaginary, 0, sums.Imaginary, 1, ToneBank.WindowHops - 1);
        Array.Copy(sums.Power, 0, sums.Power, 1, ToneBank.WindowHops - 1);
        sums.Real[0] = u;
        sums.Imaginary[0] = v;
        return sums.Power[0] = u * u + v * v;
    }
}
