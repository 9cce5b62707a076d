using GoertzelNano.Audio;
using GoertzelNano.Tests.Support;

namespace GoertzelNano.Tests.Audio;

[TestClass]
public sealed class OutputFileTests
{
    [TestMethod]
    [DataRow("in.wav")]
    [DataRow("./in.wav")]
    [DataRow("link")]
    [DataRow("folder-link/in.wav")]
    [OSCondition(ConditionMode.Exclude, OperatingSystems.Windows)]
    public void InputIsNeverOverwritten(string output)
    {
        using var scratch = new Scratch();
        string input = scratch.WriteText("in.wav", "precious");
        File.CreateSymbolicLink(scratch.PathOf("link"), "in.wav");
        Directory.CreateSymbolicLink(scratch.PathOf("folder-link"), scratch.Folder);

        Assert.ThrowsExactly<BadInputException>(() => OutputFile.Write(scratch.PathOf(output), [input], file => file.Write("new"u8)));
        Assert.AreEqual("precious", File.ReadAllText(input));
    }

    [TestMethod]
    [DataRow(null)]
    [DataRow("")]
    [DataRow("old")]
    public void FailureLeavesThingsAsTheyWere(string before)
    {
        using var scratch = new Scratch();
        string path = before is null ? scratch.PathOf("out") : scratch.WriteText("out", before);

        Assert.ThrowsExactly<IOException>(() => OutputFile.Write(path, [], file =>
        {
            file.Write("half"u8);
            throw new IOException();
        }));

        Assert.AreEqual(before, Directory.GetFiles(scratch.Folder).Select(File.ReadAllText).SingleOrDefault());
    }

    [TestMethod]
    public void SuccessReplacesTheFileAndLeavesNoOther()
    {
        using var scratch = new Scratch();

        OutputFile.Write(scratch.WriteText("out", "old and long"), [], file => file.Write("new"u8));

        Assert.AreEqual("new", Directory.GetFiles(scratch.Folder).Select(File.ReadAllText).Single());
    }
}
