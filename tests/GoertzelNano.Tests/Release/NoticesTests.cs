using System.Text.Json;
using GoertzelNano.Tests.Support;

namespace GoertzelNano.Tests.Release;

[TestClass]
public sealed class NoticesTests
{
    [TestMethod]
    public void EveryPackageInTheToolIsNamed()
    {
        string notices = File.ReadAllText(Path.Combine(Needs.RepositoryRoot, "hostsim", "GoertzelNano.Cli", "THIRD-PARTY-NOTICES.md"));
        string[] named = [.. notices.Split('\n').Where(line => line.StartsWith('|')).SelectMany(row => row.Split('|')[1].Split(',', StringSplitOptions.TrimEntries))];
        using var manifest = JsonDocument.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "goertzel-nano.deps.json")));

        string[] packages =
        [
            .. manifest.RootElement.GetProperty("libraries").EnumerateObject()
                .Where(library => library.Value.GetProperty("type").GetString() == "package")
                .Select(library => library.Name),
        ];

        Assert.IsNotEmpty(packages);
        Assert.AreEqual("", string.Join(' ', packages.Where(package => !named.Any(package.Contains))));
    }
}
