using System.Text.Json;

namespace Tailcut.Cli.Tests.Verbs.Commands;

/// <summary>Runs inputs that are shell scripts, which get their seed as <c>$1</c> and note each start.</summary>
public abstract class BatchTestBase : IDisposable
{
    protected BatchTestBase() => Assert.SkipWhen(OperatingSystem.IsWindows(), "needs a POSIX shell");

    protected Sandbox Sandbox { get; } = new();

    protected JsonElement Json => JsonElement.Parse(Sandbox.Read("result.json"));

    public void Dispose()
    {
        Sandbox.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>The seed of an attempt under the master seed 1.</summary>
    protected static int SeedOf(int attempt) => Seeds.Of(1, attempt);

    protected static string[] Arguments(string options) =>
    [
        "run", "--json", "result.json", .. options.Split(' '),
        .. options.Contains("--seed ") ? [] : (string[])["--seed", "1"],
        "--", "sh", "{instance}", "{seed}",
    ];

    protected void Input(string name, string script) => Sandbox.Write(name, $"echo $0 $1 >> starts\n{script}\n");

    protected Finished Run(string options) => Sandbox.Tailcut(Arguments(options));

    /// <summary>The attempts that have started since this was last asked.</summary>
    protected string[] TakeStarts()
    {
        string[] starts = File.Exists(Sandbox.PathOf("starts")) ? Sandbox.Read("starts").Split('\n')[..^1] : [];
        File.Delete(Sandbox.PathOf("starts"));
        return starts;
    }

    /// <summary>One field of every input's result, with spaces between.</summary>
    protected string Each(string field) =>
        string.Join(' ', Json.GetProperty("instances").EnumerateArray().Select(input => input.GetProperty(field)));
}
