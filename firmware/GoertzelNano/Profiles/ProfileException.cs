using System;

namespace GoertzelNano;

/// <summary>A profile is wrong, or cannot run at a sample rate. The message names the cause.</summary>
public sealed class ProfileException : Exception
{
    internal ProfileException(string message)
        : base(message)
    {
    }
}
