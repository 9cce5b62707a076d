namespace GoertzelNano.Tests.Release;

/// <summary>What compiles against nanoFramework's mscorlib and runs on the desktop, but must not reach a board.</summary>
public enum Offence
{
    /// <summary>A generic type crashes the interpreter at load, and a generic method hangs it.</summary>
    Generics,

    /// <summary>Crashes the interpreter at load.</summary>
    MultiDimensionalArray,

    /// <summary>Pointers and stackalloc are rejected, or end the program silently.</summary>
    RawMemory,

    /// <summary>Rejected, or ends the program silently.</summary>
    DefaultInterfaceMethod,

    /// <summary>A value stays unsigned through a cast, and then shifts and divides wrongly. A switch over many strings hashes to uint.</summary>
    UnsignedType,

    /// <summary>The compiler widens a byte, a char or a constant from 2^31 to 2^32 as ulong. Make it the right operand, or store it first.</summary>
    UnsignedWidening,

    /// <summary>Overflow checks are ignored.</summary>
    CheckedArithmetic,

    /// <summary>NaN compares, rounds and converts differently, so board and desktop would disagree.</summary>
    FloatingPoint,

    /// <summary>An enum prints as its number.</summary>
    EnumAsText,

    /// <summary>The desktop runs several receivers at once, which would share it.</summary>
    MutableStatic,

    /// <summary>The interpreter allocates it on each call. The app is allowed them, as the drivers take structs.</summary>
    StructLocal,

    /// <summary>It would be missing from the image.</summary>
    ForeignAssembly,

    /// <summary>C# 11 and later emit attributes that break the native bindings.</summary>
    LanguageVersion,
}
