using System.Text.Json;

namespace Tailcut.Cli.Tests.Verbs.Commands;

/// <summary>Runs shell scripts under <c>tailcut run</c>. In a script, <c>$n</c> counts the attempts from 1.</summary>
public abstract class RunTestBase : IDisposable
{
    protected const string Counting = "n=1; until mkdir count.$n 2>/dev/null; do n=$((n + 1)); done; ";

    protected RunTestBase(bool isPortable)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "needs a POSIX shell");
        Sandbox.Variables["TAILCUT_PORTABLE"] = isPortable ? "1" : null;
    }

    protected Sandbox Sandbox { get; } = new();

    protected JsonElement Json => JsonElement.Parse(Sandbox.Read("result.json"));

    /// <summary>The rows of runs.csv, by the names of its columns.</summary>
    protected Dictionary<string, string>[] Logged => Sandbox.ReadTable("runs.csv");

    public void Dispose()
    {
        Sandbox.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>Nothing is cut unless the options name a policy.</summary>
    protected static string[] Arguments(string script, params string[] options) =>
    [
        "run", "--no-history", "--json", "result.json", .. options.Contains("--policy")
            ? options
            : [.. options, "--policy", "none"],
        "--", "sh", "-c", Counting + script, "sh", "{seed}", "{dir}",
    ];

    protected Finished Run(string script, params string[] options) => Sandbox.Tailcut(Arguments(script, options));

    protected static void Await(Func<bool> condition) =>
        Assert.True(SpinWait.SpinUntil(condition, TimeSpan.FromSeconds(60)));
}
