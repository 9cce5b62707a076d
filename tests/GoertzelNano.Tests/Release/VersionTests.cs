using System.Reflection;
using System.Xml.Linq;
using GoertzelNano.Tests.Support;
using Mono.Cecil;

namespace GoertzelNano.Tests.Release;

/// <summary>The .NET SDK does not build the .nfproj files, so nothing else would notice them drifting.</summary>
[TestClass]
public sealed class VersionTests
{
    [TestMethod]
    [DataRow("GoertzelNano")]
    [DataRow("GoertzelNano.App")]
    [DataRow("GoertzelNano.Transform")]
    [DataRow("goertzel-nano")]
    public void EveryPartStatesThePackagesVersion(string assembly)
    {
        string packageVersion = Elements("Directory.Build.props", "Version").Single().Value;
        Assert.AreEqual(packageVersion, Assembly.Load(assembly).GetName().Version.ToString(3));
    }

    [TestMethod]
    [DataRow("firmware", "GoertzelNano")]
    [DataRow("firmware", "GoertzelNano.App")]
    [DataRow("tests", "GoertzelNano.DeviceTests")]
    public void AProjectReferencesThePackagesThatItRestores(string folder, string project)
    {
        string[] restored = [.. Elements($"{folder}/{project}/packages.config", "package")
            .Select(package => $"{package.Attribute("id").Value}.{package.Attribute("version").Value}")];
        string[] referenced = [.. Elements($"{folder}/{project}/{project}.nfproj", "HintPath").Select(path => path.Value.Split('\\')[^3]).Distinct()];
        CollectionAssert.AreEquivalent(restored, referenced);

        using ModuleDefinition library = IlScanner.Read("GoertzelNano");
        CollectionAssert.Contains(restored, "nanoFramework.CoreLibrary." + library.AssemblyReferences.Single().Version.ToString(3));
    }

    private static IEnumerable<XElement> Elements(string file, string name) =>
        XDocument.Load(Path.Combine(Needs.RepositoryRoot, file)).Descendants().Where(element => element.Name.LocalName == name);
}
