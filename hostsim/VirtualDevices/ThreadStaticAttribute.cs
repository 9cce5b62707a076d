namespace System;

/// <summary>nanoFramework's mscorlib lacks it. The desktop runtime goes by the name alone.</summary>
[AttributeUsage(AttributeTargets.Field)]
internal sealed class ThreadStaticAttribute : Attribute
{
}
