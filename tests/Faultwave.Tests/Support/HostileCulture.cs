using System.Globalization;
using System.Runtime.CompilerServices;

namespace Faultwave.Tests.Support;

/// <summary>Every test runs under decimal commas, so that text which depends on the locale shows at once.</summary>
internal static class HostileCulture
{
    [ModuleInitializer]
    internal static void Install()
    {
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        culture.NumberFormat.NumberDecimalSeparator = ",";
        culture.NumberFormat.NumberGroupSeparator = ".";
        culture.DateTimeFormat.TimeSeparator = ".";
        CultureInfo.DefaultThreadCurrentCulture = culture;
    }
}
