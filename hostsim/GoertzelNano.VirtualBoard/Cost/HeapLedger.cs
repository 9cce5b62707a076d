using System.Collections;
using System.Reflection;

namespace GoertzelNano.VirtualBoard.Cost;

/// <summary>Counts what the firmware allocates, and sizes what is still alive as the interpreter would store it.</summary>
internal sealed class HeapLedger
{
    /// <summary>The interpreter's heap is made of blocks; a field or an array's reference takes a whole one.</summary>
    private const int BlockBytes = 12;
    private const int ArrayHeaderBytes = 20;

    private readonly List<WeakReference> _objects = [];
    private int _pruneAtCount = 4096;

    public long Allocations { get; private set; }

    public void Add(object? made)
    {
        Allocations++;
        _objects.Add(new WeakReference(made));
        if (_objects.Count >= _pruneAtCount)
        {
            _objects.RemoveAll(reference => !reference.IsAlive);
            _pruneAtCount = Math.Max(_pruneAtCount, 2 * _objects.Count);
        }
    }

    public long LiveBytes()
    {
        GC.Collect();
        return _objects.Select(reference => reference.Target).OfType<object>().Distinct(ReferenceEqualityComparer.Instance)
            .Sum(alive => (SizeBytes(alive!) + BlockBytes - 1) / BlockBytes * BlockBytes);
    }

    private static long SizeBytes(object alive) => alive switch
    {
        string text when (object?)string.IsInterned(text) == text => 0, // A literal stays in flash.
        string text => BlockBytes + text.Length + 1,
        Array array when array.GetType().GetElementType()!.IsPrimitive => ArrayHeaderBytes + Buffer.ByteLength(array),
        Array array => ArrayHeaderBytes + (BlockBytes * array.Length),
        ArrayList list => (3 * BlockBytes) + ArrayHeaderBytes + (BlockBytes * list.Capacity),
        _ => BlockBytes * (1 + FieldCount(alive.GetType())),
    };

    private static int FieldCount(Type? type) => type is null ? 0
        : type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly).Length + FieldCount(type.BaseType);
}
