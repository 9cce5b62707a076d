using System.Text;
using GoertzelNano.Audio;
using GoertzelNano.Cli.Spectrum.Numbers;

namespace GoertzelNano.Tests.Transform;

[TestClass]
public class NumberFileTests
{
    private static readonly double[] Samples = [1.5, -0.25, 3, 0.001];

    [TestMethod]
    [DataRow("1.5\n-0.25\n3\n1e-3\n")]
    [DataRow("volts\r\n1.5\r\n-0.25\r\n3\r\n0.001")]
    [DataRow("1.5\r-0.25\r+3\r.001\r\u001A")]
    [DataRow("Bench test 7, take 2\n2024-05-01\n-----\n\nx1\n\n  1.5  \n\u22120.25\n\n\t3\n1E-03\n\n")]
    [DataRow("8 kHz capture\n# made by hand\n1.5,\n-0.25,\n,\n% again\n3,\n0.001,\n")]
    [DataRow("sep=;\nWert;\n1,5;\n-0,25;\n;\n3;\n0,001;\n")]
    [DataRow("Wert\n1,5\n-0,25\n3\n0,001\n")]
    [DataRow("\"x\"\n\"1,5\"\n\"-0,25\"\n\"3\"\n\"0,001\"\n")]
    [DataRow("1.5,-0.25,3,0.001\n")]
    [DataRow("time,x,note\n10:00,1.5,checked\n10:01,-0.25\n10:02,3,\n10:03,0.001,odd\n")]
    public void OneColumnReadsHoweverItWasSaved(string text) => CollectionAssert.AreEqual(Samples, Read(text));

    [TestMethod]
    [DataRow("re,im\n1.5,-0.25\n3,0.001\n")]
    [DataRow("Imag,Real\n-0.25,1.5\n0.001,3\n")]
    [DataRow("1.5, -0.25\n3, 0.001\n")]
    [DataRow("Messung;;\nre;im\n1,5;-0,25\n3;0,001\n")]
    [DataRow("1,5\t-0,25\n3\t0,001\n")]
    [DataRow("real part  imaginary part\n   1.5   -0.25\n   3   0.001\n")]
    [DataRow("\"1,5\",\"-0,25\"\n3,\"0,001\"\n")]
    public void TwoColumnsReadHoweverTheyWereSaved(string text) => CollectionAssert.AreEqual(Samples, Read(text, columnCount: 2));

    [TestMethod]
    [DataRow("Rate,8000\n0,1.5\n1,-0.25\n2,3\n3,0.001\n")]
    [DataRow("time,x\n2024-05-01 10:00,1.5\n2024-05-01 10:01,-0.25\n2024-05-01 10:02,3\n2024-05-01 10:03,0.001\n")]
    [DataRow("a;1,5\nb;-0,25\nc;3\nd;0,001\n")]
    public void AChosenColumnIsReadAndTheRestLeft(string text) => CollectionAssert.AreEqual(Samples, Read(text, firstColumn: 1));

    [TestMethod]
    [DataRow("utf-8", true)]
    [DataRow("utf-16", true)]
    [DataRow("utf-16", false)]
    [DataRow("utf-16BE", true)]
    [DataRow("utf-16BE", false)]
    [DataRow("utf-32", true)]
    [DataRow("latin1", false)]
    public void EveryEncodingIsKnownAsTextAndRead(string name, bool hasMark)
    {
        var encoding = Encoding.GetEncoding(name);
        foreach (string title in new[] { "", "Größe, µV\r\n" })
        {
            byte[] bytes = [.. hasMark ? encoding.Preamble : [], .. encoding.GetBytes(title + "1.5\u00A0\r\n-0.25\r\n3\r\n0.001\r\n")];
            Assert.IsTrue(TextDecoding.IsText(bytes));
            CollectionAssert.AreEqual(Samples, Read(TextDecoding.ReadToEnd(new MemoryStream(bytes), "x")));
        }
    }

    [TestMethod]
    [DataRow("1\n\n2x\n3\n", "line 3: '2x' is not a number")]
    [DataRow("1.2.3\n2\n", "line 1: '1.2.3' is not a number")]
    [DataRow("x\n1\n2\nend\n", "line 4: 'end' is not a number")]
    [DataRow("x\n\"\"\n1\n", "line 2: '\"\"' is an empty cell")]
    [DataRow("NaN\n1\n", "line 1: 'NaN' is not a finite")]
    [DataRow("x\n-inf\n1\n", "line 2: '-inf' is not a finite")]
    [DataRow("x\n#DIV/0!\n1\n", "line 2: '#DIV/0!' is not a finite")]
    [DataRow("1\r\n1e999\r\n", "line 2: '1e999' is not a finite")]
    [DataRow("0,12\n1,15\n", "line 1: '0,12' may be one number or two columns")]
    [DataRow("987\n1,050\n", "line 2: '1,050' may be one number or two columns")]
    [DataRow("987\n\"1,050\"\n", "line 2: '1,050' may have a thousands separator")]
    [DataRow("987;\n1.050;\n", "line 2: '1.050' may have a thousands separator")]
    [DataRow("1,5;\n2.5;\n", "line 2: '2.5' does not have the file's decimal mark")]
    [DataRow("1,5;\n1.234,5;\n", "line 2: '1.234,5' is not a number. Save it without thousands")]
    [DataRow("t,x\n0.0,1.5\n0.1,2.5\n", "line 2: '0.0,1.5' has 2 columns. Choose one with --channel")]
    [DataRow("1.5\n2,5\n", "line 2: '2,5' has 2 columns, but the first")]
    [DataRow("only a title\n", "holds no numbers")]
    [DataRow("", "holds no numbers")]
    public void WhatCannotBeReadNamesItsLine(string text, string message) =>
        Assert.Contains(message, Assert.ThrowsExactly<BadInputException>(() => Read(text)).Message);

    [TestMethod]
    [DataRow("1,2\n3\n4,5\n", "line 2")]
    [DataRow(",2\n4,5\n", "line 1")]
    [DataRow("1,abc\n4,5\n", "line 1")]
    [DataRow("1.5\n2.5\n", "--complex needs two")]
    public void AMissingPartIsNotSkipped(string text, string message) =>
        Assert.Contains(message, Assert.ThrowsExactly<BadInputException>(() => Read(text, columnCount: 2)).Message);

    [TestMethod]
    public void OptionsSettleWhatTheFileLeavesOpen()
    {
        Assert.AreEqual(1.15, Read("0,12\n1,15\n", mark: ',')[1]);
        Assert.AreEqual(15, Read("0,12\n1,15\n", firstColumn: 1)[1]);
        Assert.AreEqual(1.05, Read("987;\n1.050;\n", mark: '.')[1]);
    }

    [TestMethod]
    [DataRow("x\nabout 1.5\n2\n", 1)]
    [DataRow("Take 2\nx1\n2\n", 0)]
    public void AHeaderThatCouldBeASampleIsSkippedWithAWarning(string text, int warningCount)
    {
        List<string> warnings = [];
        Assert.AreEqual(2, new NumberFile("x.csv", null, 1, null).Read(text, warnings.Add).Single());
        Assert.HasCount(warningCount, warnings);
        Assert.IsTrue(warnings.TrueForAll(warning => warning.Contains("line 2: 'about 1.5'", StringComparison.Ordinal)));
    }

    private static double[] Read(string text, int? firstColumn = null, int columnCount = 1, char? mark = null) =>
        new NumberFile("x.csv", firstColumn, columnCount, mark).Read(text, _ => { });
}
