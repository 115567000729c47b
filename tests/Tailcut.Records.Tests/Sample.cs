using System.Globalization;
using System.Text;

namespace Tailcut.Records.Tests;

/// <summary>Reads text as a log, and writes runs briefly: 2 is solved, 3c cut off and 4f failed.</summary>
internal static class Sample
{
    public static RunLog Read(string text, LogOptions? options = null) => Read(Encoding.UTF8.GetBytes(text), options);

    public static RunLog Read(byte[] bytes, LogOptions? options = null) =>
        RunLog.Read(new MemoryStream(bytes), "log", options);

    public static string Brief(this RunLog log) => string.Join(" | ", log.Groups.Select(group =>
        (group.Instance == RunLog.DefaultInstance
            ? ""
            : $"{group.Instance}{(group.Solver is null ? "" : "/")}{group.Solver}: ")
        + string.Join(' ', group.Runs.ToArray().Select(Brief))));

    private static string Brief(Run run) =>
        run.Cost.ToString(CultureInfo.InvariantCulture)
            + run.Outcome switch { Outcome.CutOff => "c", Outcome.Failed => "f", _ => "" };
}
