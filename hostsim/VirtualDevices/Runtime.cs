namespace GoertzelNano.VirtualDevices;

public static class VirtualConsole
{
    public static void WriteLine(string line) => Hardware.Current.WriteSerialLine(line);
}

public static class VirtualThread
{
    public static void Sleep(int millisecondsTimeout) => Hardware.Current.Sleep(millisecondsTimeout);
}

public static class VirtualFile
{
    public static bool Exists(string path) => Hardware.Current.ReadFile(path) != null;

    public static byte[] ReadAllBytes(string path) => Hardware.Current.ReadFile(path) ?? throw new System.IO.IOException("no such file");
}

/// <summary>Only nanoFramework's mscorlib has SpanByte, so the desktop runtime cannot load the real one.</summary>
public readonly ref struct VirtualSpanByte
{
    internal readonly byte[] Bytes;

    public VirtualSpanByte(byte[] array)
    {
        Bytes = array;
    }
}
