using System.CommandLine;
using Tailcut.Cli.Calls;
using Tailcut.Cli.Files;
using Tailcut.Cli.SatEngines;
using Tailcut.Records;
using Tailcut.Solvers.Sat;
using Tailcut.Solvers.Sat.Lookahead;

namespace Tailcut.Cli.Solving;

/// <summary><c>solve</c> on a formula, with the SAT competition's output and exit codes.</summary>
internal sealed class FormulaCall(Call call, ParseResult arguments, FormulaOptions flags)
{
    private const int Satisfiable = 10;
    private const int Unsatisfiable = 20;
    private const int Unknown = 0;
    private const int LineWidth = 78;

    public int Solve(string path)
    {
        SatEngine? engine = call.Prepare(() => Open(path));
        RestartResult<SatAnswer>? result = engine is null ? null : Search(engine, path);
        SatAnswer? answer = result is { IsSolved: true } ? result.Value : null;
        Print(answer);
        call.WriteJson(
            answer is { IsSatisfiable: false } ? "unsatisfiable" : result is null ? "timeout" : Call.StatusOf(result),
            result?.Unit
                ?? (flags.Engines.Engine(arguments) == SatEngine.Lookahead ? CostUnit.Backtracks : CostUnit.Conflicts),
            json => WriteFields(json, engine?.Name, answer));
        call.Conclude(result, answer?.IsSatisfiable == true ? "satisfiable" : "unsatisfiable", engine?.Name);
        return answer is null ? Unknown : answer.IsSatisfiable ? Satisfiable : Unsatisfiable;
    }

    private static IEnumerable<int> Literals(SatAnswer model) =>
        Enumerable.Range(1, model.VariableCount).Select(variable => model.IsTrue(variable) ? variable : -variable);

    private static void WriteFields(System.Text.Json.Utf8JsonWriter json, string? engine, SatAnswer? answer)
    {
        json.WriteString("engine", engine);
        if (answer is not { IsSatisfiable: true })
        {
            json.WriteNull("model");
            return;
        }

        json.WritePropertyName("model");
        json.WriteRawValue($"[{string.Join(", ", Literals(answer))}]", skipInputValidation: true);
    }

    private static void WriteModel(TextWriter output, SatAnswer model)
    {
        Span<char> digits = stackalloc char[12];
        output.Write('v');
        int width = 1;
        foreach (int literal in Literals(model).Append(0))
        {
            literal.TryFormat(digits, out int length, provider: System.Globalization.CultureInfo.InvariantCulture);
            bool fits = width + 1 + length <= LineWidth;
            output.Write(fits ? " " : "\nv ");
            output.Write(digits[..length]);
            width = (fits ? width : 1) + 1 + length;
        }

        output.WriteLine();
    }

    private SatEngine Open(string path)
    {
        OrderedDictionary<string, LookaheadOptions> members = Portfolio.Members(arguments);
        if (members.Count == 0)
        {
            return flags.Open(arguments, path, call.Jobs, independentRuns: false, call.GivenPolicy);
        }

        return flags.Engines.Engine(arguments) == SatEngine.Cdcl || flags.Engines.WantsProof(arguments)
            || flags.Noise.Read(arguments) != new LookaheadOptions()
            ? throw new InputException(
                "Each --solver is the look-ahead engine with its own noise. Leave out the other engine options.")
            : new SatEngine(SatEngine.Lookahead, new Portfolio(ProblemFiles.ReadFormula(path), members));
    }

    private RestartResult<SatAnswer> Search(SatEngine engine, string path)
    {
        using (engine)
        {
            RestartOptions options = call.Options(
                () => Lineage.OfFiles(flags.FamilyOf(arguments, engine.Name), path), InputFile.NameOf(path));
            Policy policy = options.Policy != Policy.Auto ? options.Policy
                : flags.Noise.Read(arguments).IsDeterministic ? Policy.None
                : engine.DefaultPolicy ?? Policy.Auto;
            try
            {
                return call.Execute(engine.Search, options with { Policy = policy });
            }
            catch (OperationCanceledException)
            {
                Print(null);
                throw;
            }
        }
    }

    private void Print(SatAnswer? answer)
    {
        if (call.JsonTakesOutput)
        {
            return;
        }

        using StreamWriter output = OutputFile.StandardText();
        output.WriteLine(answer is null ? "s UNKNOWN" : answer.IsSatisfiable ? "s SATISFIABLE" : "s UNSATISFIABLE");
        if (answer is { IsSatisfiable: true })
        {
            WriteModel(output, answer);
        }
    }
}
