using System.Text.Json;

namespace Tailcut.Cli.Tests.Verbs.Analyze;

/// <summary>Logs for the tests, with their costs at even quantiles of a law.</summary>
internal static class Logs
{
    public const string Header = "instance,time,status\n";

    public static string Heavy(string instance, double scale = 1) =>
        Rows(instance, share => scale * Math.Pow(1 - share, -2));

    public static string Steady(string instance) => Rows(instance, share => 10 + share);

    public static JsonElement Analyze(this Sandbox sandbox, params string[] arguments) =>
        JsonDocument.Parse(sandbox.Tailcut(["analyze", "--json", "-", .. arguments]).Expect(0).Output).RootElement;

    private static string Rows(string instance, Func<double, double> quantile) => string.Concat(Enumerable.Range(0, 100)
        .Select(run => quantile((run + 0.5) / 100))
        .Select(cost => FormattableString.Invariant(
            $"{instance},{Math.Min(cost, 900):F4},{(cost > 900 ? "timeout" : "ok")}\n")));
}
