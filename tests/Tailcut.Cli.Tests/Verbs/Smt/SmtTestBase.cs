namespace Tailcut.Cli.Tests.Verbs.Smt;

/// <summary>Sessions over real solvers, some behind a script that makes the untouched session lose.</summary>
public abstract class SmtTestBase : IDisposable
{
    // The tests must not depend on a quiet machine, so the budget is far more than any of them needs.
    protected static readonly string[] Patient = ["--retry-unknown", "10m"];

    private static readonly string[] Pigeons = [.. Enumerable.Range(0, 33).Select(number => $"p{number}")];

    protected SmtTestBase() => Assert.SkipUnless(OperatingSystem.IsLinux(), "needs a POSIX shell and /proc");

    /// <summary>33 pigeons in 32 holes, which no copy refutes either.</summary>
    protected static string Endless =>
        string.Concat(Pigeons.Select(name => $"(declare-const {name} Int)(assert (< 0 {name} 33))"))
        + $"(assert (distinct {string.Join(' ', Pigeons)}))(check-sat)\n";

    protected Sandbox Sandbox { get; } = new();

    /// <summary>The processes of the scripts from <see cref="Solver"/> that are still there.</summary>
    protected string[] LivingSolvers =>
        [.. Sandbox.Read("pids").Split('\n').Where(pid => pid != "" && Directory.Exists($"/proc/{pid}"))];

    public void Dispose()
    {
        Sandbox.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static void Await(Func<bool> condition) =>
        Assert.True(SpinWait.SpinUntil(condition, TimeSpan.FromSeconds(60)));

    /// <summary>Writes a solver as a shell script. Its name says which solver it is.</summary>
    protected string Solver(string name, string script)
    {
        string path = Sandbox.Write(name, $"#!/bin/sh\necho $$ >> '{Sandbox.PathOf("pids")}'\n{script}\n");
        Sandbox.Run("chmod", "+x", path).Expect(0);
        return path;
    }

    /// <summary>A real solver that meets a check in another way, unless it was sent a copy with new names.</summary>
    /// <param name="name">The real solver.</param>
    /// <param name="instead">A command of sed for a line that holds a check.</param>
    protected string NeedingNewNames(string name, string instead) => Solver(
        $"{name}-stubborn",
        $"sed -u -e '/tcq~/h' -e '/(check-sat/{{x;/tcq~/{{x;b}};x;{instead}\n}}' | {Peer.Find(name)} \"$@\""
        + (name == "z3" ? "" : """ | sed -u 's/^"unknown"$/unknown/'"""));

    protected string GivingUp(string name) =>
        NeedingNewNames(name, @"s/(check-sat\(-assuming (.*)\)\?)(echo/(echo ""unknown"")(echo/");

    protected string Hanging(string name) => NeedingNewNames(name, "e sleep 600");

    protected Finished Feed(string script, string program, params string[] arguments)
    {
        using Running running = Sandbox.Start(program, arguments);
        return running.Finish(System.Text.Encoding.UTF8.GetBytes(script));
    }

    protected Finished Session(string script, params string[] arguments) =>
        Feed(script, Sandbox.TailcutPath, ["smt", .. arguments]);
}
