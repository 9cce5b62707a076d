using System.Reflection;
using System.Runtime.CompilerServices;

[assembly: AssemblyTitle("GoertzelNano")]
[assembly: AssemblyVersion("0.1.0.0")]
[assembly: InternalsVisibleTo("GoertzelNano.App")]
[assembly: InternalsVisibleTo("NFUnitTest")]
[assembly: InternalsVisibleTo("GoertzelNano.Conformance")]
[assembly: InternalsVisibleTo("GoertzelNano.Signals")]
[assembly: InternalsVisibleTo("GoertzelNano.Tests")]
[assembly: InternalsVisibleTo("GoertzelNano.VirtualBoard")]
[assembly: InternalsVisibleTo("goertzel-nano")]
