using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using Tailcut.Bench.Harness;
using Tailcut.Records;

namespace Tailcut.Bench.Papers;

/// <summary>
/// One paper's measurements. Each is stored as soon as it is made, under a name that must say all that it depends on,
/// so the same command goes on where it stopped.
/// </summary>
internal sealed class Study(Workbench bench, string paper)
{
    private static readonly JsonSerializerOptions Json = new()
    {
        IncludeFields = true,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    private readonly string _folder = Directory.CreateDirectory(
        Path.Combine(bench.Setting("store", Path.Combine(Workbench.Root, "artifacts/papers")), paper)).FullName;

    private readonly bool _isFull = bench.Setting("size", "full") switch
    {
        "quick" => false,
        "full" => true,
        var other => throw new InputException($"size={other}: use quick or full."),
    };

    private readonly double _seconds = bench.Setting("seconds", double.PositiveInfinity);
    private readonly Stopwatch _clock = Stopwatch.StartNew();

    public Workbench Bench => bench;

    /// <summary>A master seed that follows from a measurement's name.</summary>
    public static long SeedOf(string name) => name.Aggregate(0L, (hash, letter) => unchecked((hash * 31) + letter));

    /// <summary>The size of a quick trial or the full one of the pages, unless <c>name=value</c> sets it.</summary>
    public T Size<T>(string name, T quick, T full)
        where T : IParsable<T> => bench.Setting(name, _isFull ? full : quick);

    /// <summary>A result that JSON can hold: the stored one, or else made now.</summary>
    public T Keep<T>(string name, Func<T> make)
    {
        string path = PathOf($"{name}.json");
        if (!File.Exists(path))
        {
            StopIfLate();
            File.WriteAllText(path + ".part", JsonSerializer.Serialize(make(), Json));
            File.Move(path + ".part", path, overwrite: true);
        }

        return JsonSerializer.Deserialize<T>(File.ReadAllText(path), Json)!;
    }

    /// <summary>The first so many independent runs of a search, which is opened only if some are missing.</summary>
    /// <param name="name">The instance and the engine's settings. The seeds follow from it.</param>
    /// <param name="open">Makes the search.</param>
    /// <param name="count">How many runs.</param>
    /// <param name="cutoff">Where each is stopped.</param>
    /// <param name="isHarmonic">Whether run j is stopped at a jth of the cutoff instead.</param>
    public Run[] Runs<T>(string name, Func<ISearch<T>> open, int count, long cutoff, bool isHarmonic = false)
    {
        string path = PathOf($"{name}-{(isHarmonic ? "harmonic" : "cut")}{cutoff}.csv");
        List<Run> runs = File.Exists(path) ? [.. Read(path)] : [];
        if (runs.Count < count)
        {
            StopIfLate();
            ISearch<T> search = open();
            using IRunner<T> runner = search.CreateRunner(0);
            var call = new CallIdentity(paper, name, "1", search.Unit);
            RunLogWriter? log = null;
            try
            {
                for (int j = runs.Count + 1; j <= count; j++)
                {
                    var trial = new Trial(Seeds.Of(SeedOf(name), j), isHarmonic ? cutoff / j : cutoff);
                    runs.Add(Make(runner, trial, j));
                    (log ??= RunLogWriter.Append(path)).Write(call, runs[^1]);
                    StopIfLate();
                }
            }
            finally
            {
                log?.Dispose();
            }
        }

        return [.. runs.Take(count)];
    }

    /// <summary>Writes runs as a log, for the verbs that read one.</summary>
    public string Log(CostUnit unit, IEnumerable<(string Instance, Run[] Runs)> instances)
    {
        string path = Path.Combine(bench.Scratch, "runs.csv");
        using FileStream file = File.Create(path);
        using var log = new RunLogWriter(file);
        foreach ((string instance, Run[] runs) in instances)
        {
            Array.ForEach(runs, run => log.Write(new CallIdentity(paper, instance, "1", unit), run));
        }

        return path;
    }

    /// <summary>The JSON result of one of the executable's verbs.</summary>
    public JsonElement Ask(params IEnumerable<string> arguments) => JsonSerializer.Deserialize<JsonElement>(
        bench.Time(86_400, bench.Tailcut, [.. arguments, "--json", "-"]).Expect(0, 10, 20).Output);

    /// <summary>A file in the store.</summary>
    public string PathOf(string name) => Path.Combine(_folder, name);

    private static Run Make<T>(IRunner<T> runner, Trial trial, int attempt)
    {
        Ending<T> ending = runner.Run(trial);
        return new Run(ending.Cost, ending.Outcome)
        {
            Seed = trial.Seed,
            Limit = trial.Cutoff,
            Attempt = attempt,
            Features = ending.Features,
        };
    }

    private static Run[] Read(string path)
    {
        using FileStream file = File.OpenRead(path);
        return RunLog.Read(file, path).Groups[0].Runs.ToArray();
    }

    private void StopIfLate()
    {
        if (_clock.Elapsed.TotalSeconds > _seconds)
        {
            throw new InputException(string.Create(
                CultureInfo.InvariantCulture, $"Paused after {_seconds} s. The same command goes on from here."));
        }
    }
}
