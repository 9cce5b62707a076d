namespace GoertzelNano.VirtualBoard;

/// <summary>What a run cost after start-up, in the interpreter's units.</summary>
/// <param name="WorstUnitsPerSample">The whole firmware over its busiest second of samples.</param>
/// <param name="MeanUnitsPerSample">The same over the whole run.</param>
/// <param name="OverrunSamples">What DMA dropped, whether or not the firmware noticed.</param>
/// <param name="Allocations">Objects made since the firmware was ready.</param>
/// <param name="HeapBytes">Objects alive at the end, at their sizes on the interpreter.</param>
internal sealed record BoardReport(double WorstUnitsPerSample, double MeanUnitsPerSample, long OverrunSamples, long Allocations, long HeapBytes);
