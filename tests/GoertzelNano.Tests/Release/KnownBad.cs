namespace GoertzelNano.Tests.Release;

/// <summary>Code for the scanner to read. It is never run.</summary>
internal static class KnownBad
{
    internal enum Colour
    {
        Red,
    }

    internal interface IWithBody
    {
        int One() => 1;
    }

    internal sealed class GenericClass<T>;

    internal static class GenericMethod
    {
        public static T Same<T>(T value) => value;
    }

    internal static class GenericCall
    {
        public static object None() => Array.Empty<int>();
    }

    internal static class GenericDelegate
    {
        public static int Call(Func<int> function) => function();
    }

    internal static class Matrix
    {
        public static object Make() => new int[2, 2];
    }

    internal static class MatrixInArray
    {
        public static int Count(int[][,] matrices) => matrices.Length;
    }

    internal static unsafe class PointerParameter
    {
        public static int Read(int* address) => *address;
    }

    internal static unsafe class StackMemory
    {
        public static int First(int count)
        {
            int* values = stackalloc int[count];
            return *values;
        }
    }

    internal static class UnsignedResult
    {
        public static long Read(byte[] bytes) => (long)BitConverter.ToUInt64(bytes, 0);
    }

    internal static class UnsignedShift
    {
        public static int Half(int value) => (int)((uint)value >> 1);
    }

    internal static class WidenedByte
    {
        public static long HalfDifference(byte[] bytes, long other) => (bytes[0] - other) >> 1;
    }

    internal static class WidenedConstant
    {
        public static long HalfDifference(long other) => (0xFFFFFFFFL - other) >> 1;
    }

    internal static class Checked
    {
        public static int Sum(int left, int right) => checked(left + right);
    }

    internal static class Fraction
    {
        public static int Scale(int value) => (int)(value * 0.7);
    }

    internal static class EnumName
    {
        public static string Of(Colour colour) => colour.ToString();
    }

    internal static class Counter
    {
        private static int s_count;

        public static int Next() => ++s_count;
    }

    internal static class StructUser
    {
        public static long Ticks(int seconds) => new TimeSpan(0, 0, seconds).Ticks;
    }

    internal static class Harmless
    {
        private static readonly int[][] Jagged = [[1]];

        public static long Mix(long value, Colour colour, char letter)
        {
            Colour[] colours = [colour];
            foreach (Colour each in colours)
            {
                value += each == Colour.Red && each == colour ? Jagged[0][0] : 0;
            }

            return letter is >= 'a' and <= 'z' ? (value & 0xFFFFFFFFL) >> 1 : value / 3;
        }
    }
}
