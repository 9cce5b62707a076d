namespace GoertzelNano.Cli;

/// <summary>Arguments that parse but make no sense. The message is one line for the user.</summary>
internal sealed class BadUsageException(string message) : Exception(message);
