using GoertzelNano.Profiles;
using GoertzelNano.Tests.Support;

namespace GoertzelNano.Tests.Profiles;

[TestClass]
public sealed class BuiltInProfileTests
{
    [TestMethod]
    public void TheFirmwareHoldsExactlyTheFilesOfTheProfilesFolder()
    {
        string[] files = Directory.GetFiles(Path.Combine(Needs.RepositoryRoot, "profiles"), "*.txt");

        CollectionAssert.AreEquivalent(files.Select(Path.GetFileNameWithoutExtension).ToArray(), BuiltInProfiles.Names(), "Run profiles/embed.");
        foreach (string file in files)
        {
            string name = Path.GetFileNameWithoutExtension(file);
            Assert.AreEqual(File.ReadAllText(file), BuiltInProfiles.Find(name), "Run profiles/embed.");
            Assert.IsNotEmpty(Profile.BuiltIn(name).Detectors);
        }
    }
}
