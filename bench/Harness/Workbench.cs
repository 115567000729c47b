using System.Diagnostics;
using System.Globalization;

namespace Tailcut.Bench.Harness;

/// <summary>
/// What a benchmark works with: its settings, the native executable, the corpus, and a scratch folder.
/// </summary>
internal sealed class Workbench(string[] settings) : IDisposable
{
    /// <summary>Removed at the end. Programs run in it, and keep their history in it.</summary>
    public string Scratch { get; } = Directory.CreateTempSubdirectory("tailcut-bench-").FullName;

    /// <summary>The checkout; the program runs from artifacts/bin/Tailcut.Bench/release.</summary>
    public static string Root { get; } = Path.GetFullPath(Path.Combine(AppContext.BaseDirectory, "../../../.."));

    /// <summary>The executable to measure: the setting <c>tailcut=PATH</c>, or the native build.</summary>
    public string Tailcut =>
        Setting("tailcut", Path.Combine(Root, "artifacts/native/tailcut")) is var path && File.Exists(path)
        ? Path.GetFullPath(path)
        : throw new InputException(
            path, "Build it first: dotnet publish src/Tailcut.Cli -r linux-x64 -o artifacts/native");

    /// <summary>An earlier release to compare with: the setting <c>old=PATH</c>, if it is given.</summary>
    public string? Old => Setting("old", "") is { Length: > 0 } path ? Path.GetFullPath(path) : null;

    /// <summary>A file or folder of public benchmarks.</summary>
    public static string Corpus(string relativePath) =>
        Environment.GetEnvironmentVariable("TAILCUT_CORPUS") is { Length: > 0 } root
        ? Path.GetFullPath(Path.Combine(root, relativePath))
        : throw new InputException("Set TAILCUT_CORPUS to the folder of benchmark files.");

    /// <summary>The value of <c>name=value</c> on the command line.</summary>
    public T Setting<T>(string name, T fallback)
        where T : IParsable<T> =>
        settings.LastOrDefault(setting => setting.StartsWith($"{name}=", StringComparison.Ordinal)) is { } given
            ? T.Parse(given[(name.Length + 1)..], CultureInfo.InvariantCulture)
            : fallback;

    /// <summary>Runs a program with no input and times it. Past the limit, in seconds, it is killed.</summary>
    public Timed Time(double limit, string program, params IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = Scratch,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["XDG_DATA_HOME"] = Scratch },
        };
        long began = Stopwatch.GetTimestamp();
        using Process process = StartOrExplain(start);
        process.StandardInput.Close();
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        Task<string> error = process.StandardError.ReadToEndAsync();
        bool ended = process.WaitForExit(TimeSpan.FromSeconds(limit));
        double seconds = ended ? Stopwatch.GetElapsedTime(began).TotalSeconds : limit;
        if (!ended)
        {
            process.Kill(entireProcessTree: true);
        }

        return new Timed(seconds, ended ? process.ExitCode : null, output.Result, error.Result);
    }

    /// <summary>The most memory that a program holds, in megabytes, by GNU time.</summary>
    public double PeakMegabytes(double limit, string program, params IEnumerable<string> arguments)
    {
        string report = Path.Combine(Scratch, "peak-memory");
        Time(limit, "/usr/bin/time", ["-q", "-f", "%M", "-o", report, program, .. arguments]);
        return double.Parse(File.ReadAllText(report), CultureInfo.InvariantCulture) * 1024 / 1e6;
    }

    /// <summary>The runs of a log in the scratch folder that holds one instance, in its order.</summary>
    public Run[] Runs(string log)
    {
        using FileStream file = File.OpenRead(Path.Join(Scratch, log));
        return Records.RunLog.Read(file, log).Groups.Single().Runs.ToArray();
    }

    public void Dispose() => Directory.Delete(Scratch, recursive: true);

    private static Process StartOrExplain(ProcessStartInfo start)
    {
        try
        {
            return Process.Start(start)!;
        }
        catch (System.ComponentModel.Win32Exception)
        {
            throw new InputException($"This benchmark needs {start.FileName}. Install it, and run again.");
        }
    }
}

/// <summary>A timed program. Its exit code is null if it was killed at its limit.</summary>
internal sealed record Timed(double Seconds, int? ExitCode, string Output, string Error)
{
    /// <summary>
    /// Stops the benchmark if the program did not end as it should, since its time would mean nothing.
    /// </summary>
    public Timed Expect(params ReadOnlySpan<int> exitCodes) => ExitCode is { } code && exitCodes.Contains(code)
        ? this
        : throw new InputException(
            $"A program ended with {ExitCode?.ToString(CultureInfo.InvariantCulture) ?? "a timeout"}: {Error}");
}
