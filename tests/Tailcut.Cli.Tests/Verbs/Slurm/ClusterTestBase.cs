using System.Globalization;
using System.Text.Json;

namespace Tailcut.Cli.Tests.Verbs.Slurm;

/// <summary>Tests on the four slots of the Slurm that tests/slurm-cluster starts. They take turns.</summary>
[Collection("Slurm")]
public abstract class ClusterTestBase : IDisposable
{
    protected ClusterTestBase()
    {
        Assert.SkipWhen(
            Configuration is null,
            Environment.GetEnvironmentVariable("TAILCUT_TEST_NO_SLURM") ?? "needs the Slurm that test.sh starts");
        Sandbox = new() { Variables = { ["SLURM_CONF"] = Configuration } };
    }

    protected static string? Configuration => Environment.GetEnvironmentVariable("TAILCUT_TEST_SLURM");

    protected Sandbox Sandbox { get; }

    protected JsonElement Json => JsonElement.Parse(Sandbox.Read("result.json"));

    /// <summary>The rows of runs.csv, by the names of its columns.</summary>
    protected Dictionary<string, string>[] Logged => Sandbox.ReadTable("runs.csv");

    public void Dispose()
    {
        string[] left = Jobs();
        _ = left.Length > 0 ? Sandbox.Run("scancel", left) : null;
        Await(() => Jobs().Length == 0);
        Sandbox.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static void Await(Func<bool> condition)
    {
        for (int tries = 0; !condition(); tries++)
        {
            Assert.True(tries < 900, "waited in vain");
            Thread.Sleep(100);
        }
    }

    protected static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    /// <summary>A script as a verb's command. It has its seed as $1 and its folder as $2.</summary>
    protected static string[] OnSlurm(string verb, string script, params string[] options) =>
    [
        verb, "--on", "slurm", "--log", "runs.csv", "--json", "result.json", .. options,
        "--", "sh", "-c", script, "sh", "{seed}", "{dir}",
    ];

    /// <summary>The jobs in the queue that were submitted from this test's folder.</summary>
    protected string[] Jobs(string states = "PENDING,RUNNING,COMPLETING") =>
    [
        .. Sandbox.Run("squeue", "--noheader", "--array", $"--states={states}", "--format=%i %Z").Expect(0).Output
            .Split('\n').Select(line => line.Split(' ', 2))
            .Where(job => job is [_, var folder] && folder == Sandbox.Folder).Select(job => job[0]),
    ];

    protected string[] Lines(string name) =>
        File.Exists(Sandbox.PathOf(name)) ? Sandbox.Read(name).Split('\n')[..^1] : [];

    protected string Submit(string script, params string[] options) =>
        Sandbox.Run("sbatch", ["--parsable", "--output=/dev/null", .. options, "--wrap", script]).Expect(0)
            .Output.Trim();

    protected void Signal(string signal, string process) =>
        Sandbox.Run("sh", "-c", $"kill -{signal} {process}").Expect(0);

    /// <summary>Puts a script before one of Slurm's commands. In it, $real is that command.</summary>
    protected void Intercept(string command, string script)
    {
        string path = Sandbox.Write($"bin/{command}", $"#!/bin/sh\nreal={Peer.Find(command)}\n{script}\n");
        Sandbox.Run("chmod", "+x", path).Expect(0);
        Sandbox.Variables["PATH"] = $"{Sandbox.PathOf("bin")}:{Environment.GetEnvironmentVariable("PATH")}";
    }

    protected void AssertNothingIsLeft()
    {
        Assert.Empty(Jobs());
        Assert.Empty(Directory.GetDirectories(Sandbox.Folder, "tailcut-*"));
    }
}
