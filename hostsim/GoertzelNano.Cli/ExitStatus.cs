namespace GoertzelNano.Cli;

internal static class ExitStatus
{
    public const int Ran = 0;
    public const int BadInput = 1;
    public const int BadUsage = 2;
    public const int BoardFailed = 3;
}
