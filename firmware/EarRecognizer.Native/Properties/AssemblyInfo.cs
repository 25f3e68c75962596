using System.Reflection;

[assembly: AssemblyTitle("EarRecognizer.Native")]
[assembly: AssemblyVersion("1.0.0.0")]

// The same version as in interop/EarRecognizer_Native.cpp.
[assembly: AssemblyNativeVersion("2.0.0.0")]
