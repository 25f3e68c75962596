using System.Reflection;
using EarRecognizer.Firmware.Tests.Kernel;
using EarRecognizer.Native;
using TestClassAttribute = nanoFramework.TestFramework.TestClassAttribute;
using TestMethodAttribute = nanoFramework.TestFramework.TestMethodAttribute;

namespace EarRecognizer.Firmware.Tests.Nano;

/// <summary>Runs the tests of EarRecognizer.Device.Tests on the desktop.</summary>
public class OnDeviceTests
{
    private static readonly Dictionary<string, MethodInfo> Methods = typeof(OnDeviceTests).Assembly.GetTypes()
        .Where(type => type.IsDefined(typeof(TestClassAttribute)))
        .SelectMany(type => type.GetMethods().Where(method => method.IsDefined(typeof(TestMethodAttribute))))
        .ToDictionary(method => method.Name);

    public static TheoryData<string> Tests => [.. Methods.Keys];

    [SkippableTheory]
    [MemberData(nameof(Tests))]
    public void ItPassesOnTheDesktop(string test)
    {
        if (test.Contains("Kernel", StringComparison.Ordinal))
        {
            KernelInterop.Installed = BuiltKernel.Optimized;
        }

        try
        {
            Methods[test].CreateDelegate<Action>()();
        }
        finally
        {
            KernelInterop.Installed = null;
        }
    }
}
