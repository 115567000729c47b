using System.Text.Json;

namespace Tailcut.Cli.Tests.Verbs.Analyze;

/// <summary>Logs for the tests, with their costs at even quantiles of a law.</summary>
internal static class Logs
{
    public const string Header = "instance,time,status\n";

    public static string Heavy(string instance, double scale = 1) =>
        Rows(instance, share => scale * Math.Pow(1 - share, -2));

    public static string Steady(string instance) => Rows(instance, share => 10 + share);

    /// <summary>Each solver is quick on one half of 40 instances, and times out on the other.</summary>
    public static string TwoSolvers(string one, string other) => "instance,solver,time,status\n" + string.Concat(
        from instance in Enumerable.Range(0, 40)
        from solver in (string[])[one, other]
        select (instance % 2 == 0) == (solver == one)
            ? $"i{instance},{solver},{1 + (instance % 7)},ok\n"
            : $"i{instance},{solver},100,timeout\n");

    public static JsonElement Analyze(this Sandbox sandbox, params string[] arguments) =>
        JsonDocument.Parse(sandbox.Tailcut(["analyze", "--json", "-", .. arguments]).Expect(0).Output).RootElement;

    public static string Rows(string instance, Func<double, double> quantile) => string.Concat(Enumerable.Range(0, 100)
        .Select(run => quantile((run + 0.5) / 100))
        .Select(cost => FormattableString.Invariant(
            $"{instance},{Math.Min(cost, 900):F4},{(cost > 900 ? "timeout" : "ok")}\n")));
}
