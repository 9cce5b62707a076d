using GoertzelNano.Audio;
using GoertzelNano.Tests.Support;

namespace GoertzelNano.Tests.Audio;

[TestClass]
public sealed class RecordingTests
{
    [TestMethod]
    [DataRow("dtmf/dial-up.mp3")]
    [DataRow("dtmf/very_short_dtmf_tones.ogg")]
    [DataRow("dtmf/0-9-8Khz.wav")]
    public void RecordingHasSound(string name) => Assert.IsGreaterThan(0.05f, AudioReader.ReadMono(Needs.Recording(name), warn: warning => Assert.Fail(warning)).Max());
}
