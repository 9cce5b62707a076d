namespace GoertzelNano.VirtualBoard.Hardware;

/// <summary>Unwinds the firmware. Its handlers may catch this, but every call they then make to the board throws it again.</summary>
internal sealed class PowerCutException() : Exception("The virtual board was switched off.");
