namespace GoertzelNano.Cli.Monitoring;

/// <summary>The bytes that a board sends, read so that the caller is never held up for long.</summary>
internal class BoardLink(Stream? stream) : IDisposable
{
    protected static readonly TimeSpan Patience = TimeSpan.FromSeconds(0.1);

    private readonly byte[] _buffer = new byte[4096];
    private Stream? _stream = stream;

    // One read stays pending across calls, since cancelling it could drop bytes that arrive just then.
    private Task<int>? _read;

    public bool IsConnected => _stream is not null;

    public virtual bool CanReconnect => false;

    /// <returns>What has arrived, valid until the next call. Empty if nothing came in a tenth of a second.</returns>
    public virtual ReadOnlySpan<byte> Read()
    {
        try
        {
            _read ??= _stream!.ReadAsync(_buffer, 0, _buffer.Length);
            if (Task.WaitAny([_read], Patience) < 0)
            {
                return [];
            }

            int count = _read.GetAwaiter().GetResult();
            _read = null;
            if (count > 0)
            {
                return _buffer.AsSpan(0, count);
            }
        }
        catch (Exception problem) when (CanReconnect && IsPortProblem(problem))
        {
            // Each platform has its own exception for a cable that was pulled.
        }

        Attach(null);
        return [];
    }

    public virtual void Dispose() => Attach(null);

    protected static bool IsPortProblem(Exception problem) =>
        problem is IOException or UnauthorizedAccessException or InvalidOperationException or OperationCanceledException or ArgumentException;

    protected void Attach(Stream? next) => (_stream, _read) = (next, null);
}
