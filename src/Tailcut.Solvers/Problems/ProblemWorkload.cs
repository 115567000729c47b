using System.Text.Json;
using Tailcut.Solvers.Trees;

namespace Tailcut.Solvers.Problems;

/// <summary>A problem as an executor takes it. Its result is the report, with or without an answer.</summary>
/// <param name="problem">The problem.</param>
/// <param name="digest">Gives the digest of its files, if they can be read again.</param>
internal sealed class ProblemWorkload(Problem problem, Func<string?> digest) : IWorkload<object, SolveReport>
{
    // If there are this many workers, the last can be spared from the proof to keep both SAT engines going.
    private const int Plenty = 5;

    public ISearch<object> Search => problem.Search;

    public string? Digest => digest();

    public SolveReport ResultOf(object? answer) => problem.Report(answer);

    public double? LossOf(SolveReport result) => result.Loss;

    /// <summary>A tree that depends on what a worker has found cannot be shared.</summary>
    public IProofParts<object>? ShareProof(int worker) =>
        problem.Trees is { IsFixed: true } trees && (problem.Engine != EngineNames.Interleaved || worker != Plenty - 1)
            ? new ProofParts(trees)
            : null;

    public SolveReport Unpack(string folder)
    {
        string[] cells = Cells.Split(File.ReadAllText(Path.Join(folder, "report")));
        return new SolveReport((int?)Cells.NumberOrNull(cells[0]))
        {
            IsUnsatisfiable = bool.Parse(cells[1]),
            Summary = Cells.TextOrNull(cells[2]),
            Print = output => Copy(Path.Join(folder, "output"), output),
            Fields = json =>
            {
                using JsonDocument fields = JsonDocument.Parse(File.ReadAllBytes(Path.Join(folder, "fields")));
                foreach (JsonProperty field in fields.RootElement.EnumerateObject())
                {
                    json.WritePropertyName(field.Name);
                    json.WriteRawValue(field.Value.GetRawText(), skipInputValidation: true);
                }
            },
        };
    }

    /// <summary>What was printed comes first, since some kinds print solutions as they find them.</summary>
    public void Pack(SolveReport result, string folder, string printed)
    {
        File.WriteAllText(
            Path.Join(folder, "report"), Cells.Join(result.ExitCode, result.IsUnsatisfiable, result.Summary));

        using var output = new StreamWriter(Path.Join(folder, "output")) { NewLine = "\n" };
        Copy(printed, output);
        result.Print?.Invoke(output);

        using FileStream file = File.Create(Path.Join(folder, "fields"));
        using var json = new Utf8JsonWriter(file);
        json.WriteStartObject();
        result.Fields?.Invoke(json);
        json.WriteEndObject();
    }

    private static void Copy(string path, TextWriter output)
    {
        using var text = new StreamReader(path);
        char[] block = new char[1 << 16];
        for (int length; (length = text.Read(block)) > 0;)
        {
            output.Write(block, 0, length);
        }
    }

    private sealed class ProofParts(TreeSearch<object> trees) : IProofParts<object>
    {
        private TreeRunner<object> Runner => field ??= new(trees);

        public Ending<object> Divide(int seed, int count, List<string> parts, CancellationToken stop)
        {
            List<Subtree> subtrees = [];
            Ending<object> ending = Runner.Divide(seed, count, subtrees, stop);
            parts.AddRange(subtrees.Select(subtree => subtree.ToString()));
            return ending;
        }

        public Ending<object> Search(string part, Trial trial, CancellationToken stop) =>
            Runner.Search(Subtree.Parse(part), trial, stop);

        public object Exhausted() => Runner.Exhausted();
    }
}
