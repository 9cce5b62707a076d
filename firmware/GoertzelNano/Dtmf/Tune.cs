#pragma warning disable
namespace GoertzelNano.Dtmf;
internal delegate void LogFn(KeyJudge j, int key, long allow, long snr, long snrSum);
internal static class Tune
{
    public static long Steady = 22, GateQ8 = 700, GateSnr = 14, GateOld = 25, GateMid = 7, Snr = 50, SnrSum = 170, DurNoise = 6, GoneQ8 = 170, PresentQ8 = 90, Rise = 4, A, B, C, D;
    public static LogFn? Log;
}
