using Tailcut.Solvers.Problems;
using Tailcut.Solvers.Sat.Cdcl;

namespace Tailcut.Solvers.Sat;

/// <summary>
/// Lists a formula's models for <c>solve -a</c>, ruling each out by a clause. If the file names variables to show,
/// models that agree on those count as one. Its answer is the first model, or that there is none.
/// </summary>
/// <param name="formula">The formula.</param>
/// <param name="wanted">The most models to list.</param>
/// <param name="output">Takes each model as it is found, or is null if they are kept for the report.</param>
internal sealed class ModelListing(Formula formula, long wanted, TextWriter? output)
    : SelfRunningSearch<SatAnswer>(CostUnit.Conflicts)
{
    private readonly int[] _shown = formula.Shown ?? [.. Enumerable.Range(1, formula.VariableCount)];
    private readonly List<int[]> _kept = [];
    private Engine? _engine;
    private SatAnswer? _first;
    private long _count;

    public override IReadOnlyList<string> Features => Engine.Features;

    public string Status => Words.Count(_count, "model");

    public override Ending<SatAnswer> Run(in Trial trial, CancellationToken stop)
    {
        if (_engine is null)
        {
            _engine = new Engine(trial.Seed, Tuning.Default);
            _engine.External.Load(formula, stop);
            Array.ForEach(formula.Shown ?? [], variable => _engine.External.Freeze(variable - 1));
        }

        long before = _engine.Conflicts;
        _engine.Restart();
        Conclusion verdict = Conclusion.Satisfiable;
        while (verdict == Conclusion.Satisfiable && _count < wanted && !stop.IsCancellationRequested)
        {
            verdict = _engine.Run(trial.Cutoff, trial.Watcher, _engine.Conflicts - before, stop);
            if (verdict == Conclusion.Satisfiable)
            {
                Take(ModelChecker.Checked(formula, _engine.External.Model()), _engine.External);
            }
        }

        output?.Flush();
        return verdict == Conclusion.Unsatisfiable || _count == wanted
            ? new(Outcome.Solved, _engine.Conflicts - before, _first ?? SatAnswer.Unsatisfiable)
            : new(Outcome.CutOff, _engine.Conflicts - before);
    }

    /// <summary>The status line comes last, since the models are printed before it is known.</summary>
    public SolveReport Report(SatAnswer? answer)
    {
        bool isComplete = answer is not null && _count < wanted;
        SolveReport report = CompetitionReport.Of(_first ?? answer);
        return report with
        {
            Summary = _count == 0 ? report.Summary : isComplete ? $"{Status}, which is all," : Status,
            Print = text =>
            {
                _kept.ForEach(model => CompetitionReport.WriteLiterals(text, model));
                text.WriteLine($"c {(isComplete ? "" : "at least ")}{_count} models");
                text.WriteLine(CompetitionReport.StatusLine(_first ?? answer));
            },
            Fields = json =>
            {
                report.Fields!(json);
                json.WriteNumber("solutions", _count);
                json.WriteBoolean("complete", isComplete);
            },
        };
    }

    private void Take(SatAnswer model, External external)
    {
        int[] literals = Array.ConvertAll(_shown, variable => model.IsTrue(variable) ? variable : -variable);
        (_first, _count) = (_first ?? model, _count + 1);
        if (output is null)
        {
            _kept.Add(literals);
        }
        else
        {
            CompetitionReport.WriteLiterals(output, literals);
        }

        external.Add(Array.ConvertAll(literals, literal => Lit.FromDimacs(-literal)));
        external.Assume([]);
    }
}
