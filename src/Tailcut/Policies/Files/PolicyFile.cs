using System.Text.Encodings.Web;
using System.Text.Json;
using static System.FormattableString;

namespace Tailcut;

/// <summary>
/// A learned schedule as JSON, with a step on each line so that people can read, edit and compare it.
/// </summary>
internal static class PolicyFile
{
    public const int Version = 1;

    private const int MaxBytes = 16 << 20;

    /// <exception cref="InputException">The file cannot be read, or is no policy file.</exception>
    public static Policy Read(string path)
    {
        byte[] bytes;
        try
        {
            using FileStream file = File.OpenRead(path);
            using Stream text = TextInput.AsUtf8(file);
            using var copy = new MemoryStream();
            byte[] buffer = new byte[1 << 14];
            for (int read; copy.Length <= MaxBytes && (read = text.Read(buffer)) > 0;)
            {
                copy.Write(buffer, 0, read);
            }

            bytes = copy.ToArray();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(path, Directory.Exists(path) ? "this is a folder, not a policy file."
                : !File.Exists(path) ? "there is no such policy file. 'tailcut learn --output FILE' writes one."
                : $"cannot read the policy file: {exception.Message}");
        }

        return bytes.Length <= MaxBytes
            ? PolicyFileReader.Read(path, bytes)
            : throw new InputException(path, $"a policy file has at most {MaxBytes >> 20} MB. Is this the right file?");
    }

    /// <summary>Null unless the search counts something else than the named policy.</summary>
    public static InputException? ObjectionToUnit(string name, CostUnit unit, ISearch search) => search.Unit == unit
        ? null
        : new(name, $"its cutoffs count {unit}, but this search counts {search.Unit}. "
            + "Learn a policy from this search's own runs.");

    /// <summary>Names the solvers only if the runs had several to choose from.</summary>
    public static void Write(TextWriter output, TrainedSchedule trained, Recording recording)
    {
        Schedule schedule = trained.Result.Schedule;
        IEnumerable<string> steps = schedule.Blocks.Select(block =>
        {
            string solver = recording.Solvers.Count > 1
                ? $"\"solver\": {Quote(recording.Solvers[block.Move.Solver] ?? "")}, "
                : "";
            return Invariant($"    {{ {solver}\"cutoff\": {block.Move.Cutoff}, \"runs\": {block.Runs} }}");
        });
        output.Write(Invariant($$"""
            {
              "version": {{Version}},
              "unit": {{Quote(recording.Unit.Name)}},
              "steps": [
            {{string.Join(",\n", steps)}}
              ],
              "growth": {{schedule.Growth}},
              "learned": {
                "method": "{{Methods.NameOf(trained.Options.Method)}}",
                "instances": {{recording.Instances.Count}},
                "bound": {{trained.CostModel.Bound}},
                "overhead": {{trained.CostModel.Overhead}},
                "expected_cost": {{Rounded(trained.Result.Training)}},
                "cross_validated_cost": {{Rounded(trained.Result.HeldOut)}}
              }
            }

            """));
    }

    public static string Rounded(double? cost) => cost is null ? "null" : Invariant($"{cost:G6}");

    public static string Quote(string text) =>
        $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";
}
