using Mono.Cecil;

namespace GoertzelNano.Tests.Release;

[TestClass]
public sealed class FirmwareIlTests
{
    private const string TestAssembly = "GoertzelNano.Tests";

    [TestMethod]
    public void TheInterpreterCanRunTheLibrary()
    {
        using ModuleDefinition library = IlScanner.Read("GoertzelNano");
        AssertNone(IlScanner.Scan(library));
    }

    [TestMethod]
    public void TheInterpreterCanRunTheApp()
    {
        using ModuleDefinition app = IlScanner.Read("GoertzelNano.App");
        var clockRead = new Finding(Offence.UnsignedType, "System.Int64 GoertzelNano.App.Clock::NowMicros()");
        AssertNone(IlScanner.Scan(app, "GoertzelNano", "GoertzelNano.VirtualDevices")
            .Where(finding => finding.Offence != Offence.StructLocal && finding != clockRead));
    }

    [TestMethod]
    [DataRow(typeof(KnownBad.GenericClass<>), Offence.Generics)]
    [DataRow(typeof(KnownBad.GenericMethod), Offence.Generics)]
    [DataRow(typeof(KnownBad.GenericCall), Offence.Generics)]
    [DataRow(typeof(KnownBad.GenericDelegate), Offence.Generics)]
    [DataRow(typeof(KnownBad.Matrix), Offence.MultiDimensionalArray)]
    [DataRow(typeof(KnownBad.MatrixInArray), Offence.MultiDimensionalArray)]
    [DataRow(typeof(KnownBad.PointerParameter), Offence.RawMemory)]
    [DataRow(typeof(KnownBad.StackMemory), Offence.RawMemory)]
    [DataRow(typeof(KnownBad.IWithBody), Offence.DefaultInterfaceMethod)]
    [DataRow(typeof(KnownBad.UnsignedResult), Offence.UnsignedType)]
    [DataRow(typeof(KnownBad.UnsignedShift), Offence.UnsignedType)]
    [DataRow(typeof(KnownBad.WidenedByte), Offence.UnsignedWidening)]
    [DataRow(typeof(KnownBad.WidenedConstant), Offence.UnsignedWidening)]
    [DataRow(typeof(KnownBad.Checked), Offence.CheckedArithmetic)]
    [DataRow(typeof(KnownBad.Fraction), Offence.FloatingPoint)]
    [DataRow(typeof(KnownBad.EnumName), Offence.EnumAsText)]
    [DataRow(typeof(KnownBad.Counter), Offence.MutableStatic)]
    [DataRow(typeof(KnownBad.StructUser), Offence.StructLocal)]
    public void TheScannerFlagsKnownBadCode(Type code, Offence offence) =>
        CollectionAssert.Contains(Scan(code).Select(finding => finding.Offence).ToList(), offence);

    [TestMethod]
    [DataRow(Offence.ForeignAssembly)]
    [DataRow(Offence.LanguageVersion)]
    [DataRow(Offence.DefaultInterfaceMethod)]
    public void TheScannerFlagsADesktopAssemblyDownToItsNestedTypes(Offence offence)
    {
        using ModuleDefinition tests = IlScanner.Read(TestAssembly);
        Assert.Contains(finding => finding.Offence == offence, IlScanner.Scan(tests));
    }

    [TestMethod]
    public void TheScannerPassesWhatOnlyLooksBad() => AssertNone(Scan(typeof(KnownBad.Harmless)));

    private static Finding[] Scan(Type code)
    {
        using ModuleDefinition tests = IlScanner.Read(TestAssembly);
        return [.. IlScanner.Scan((TypeDefinition)tests.LookupToken(code.MetadataToken))];
    }

    private static void AssertNone(IEnumerable<Finding> findings)
    {
        string[] lines = [.. findings.Select(finding => $"{finding.Offence} in {finding.Place}")];
        Assert.IsEmpty(lines, "Offence.cs says why these must not reach a board:\n" + string.Join('\n', lines));
    }
}
