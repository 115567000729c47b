namespace Tailcut.Cli;

/// <summary>The analysis for programs. Whatever is not known or has no bound is null.</summary>
internal sealed class JsonReport(Utf8JsonWriter json, bool withCurves)
{
    /// <summary>False if the runs have scores that a cutoff could harm, so that no policy is named.</summary>
    public bool MayAdvise { get; init; } = true;

    public static void WriteInterval(Utf8JsonWriter json, string name, Interval? interval)
    {
        json.WriteNumberOrNull(name, interval?.Value);
        json.WriteNumberOrNull(name + "_low", interval?.Low);
        json.WriteNumberOrNull(name + "_high", interval?.High);
    }

    public void Write(Analysis analysis)
    {
        json.WriteString("unit", analysis.Unit.Name);
        json.WriteNumber("overhead", analysis.Overhead);
        json.WriteStrings("warnings", analysis.Warnings);
        json.WriteStrings("readings", analysis.Readings);
        if (analysis.Comparison is { } comparison)
        {
            Write(comparison);
        }

        json.WriteObjects("families", Detailed(analysis.Solvers.Where(whole => whole.IsFamily)), Write);
        json.WriteObjects("instances", Detailed(analysis.Instances), Write);
    }

    // A batch at a time, so that the details of very many instances are never all held.
    private static IEnumerable<(AnalyzedRuns, RunStatistics)> Detailed(IEnumerable<AnalyzedRuns> subjects) =>
        subjects.Chunk(1024)
            .SelectMany(batch => batch.AsParallel().AsOrdered().Select(one => (one, new RunStatistics(one))).ToArray());

    private void Write(Comparison comparison)
    {
        void Score(SolverScore? score)
        {
            Interval("solved", score?.Solved);
            Interval("par2", score?.Par2);
        }

        json.WriteStartObject("comparison");
        Numbers(("instances", comparison.Instances), ("left_out", comparison.LeftOut), ("limit", comparison.Limit));
        json.WriteBoolean("lead_is_clear", comparison.IsLeadClear);
        json.WriteObjects("solvers", comparison.Solvers, solver =>
        {
            json.WriteString("solver", solver.Name);
            Score(solver);
            (int alone, double rise) = comparison.ContributionOf(solver);
            Numbers(("solved_alone", alone), ("contribution", rise));
        });
        json.WriteStartObject("virtual_best");
        Score(comparison.VirtualBest);
        json.WriteEndObject();
        json.WriteStartObject("portfolio");
        Score(comparison.Portfolio);
        json.WriteEndObject();
        json.WriteEndObject();
    }

    private void Write((AnalyzedRuns Runs, RunStatistics Statistics) item)
    {
        (AnalyzedRuns subject, RunStatistics details) = item;
        (RunDistribution runs, Advice advice) = (subject.Runs, subject.Advice);
        if (subject.IsFamily)
        {
            json.WriteNumber("instances", subject.Members.Length);
            json.WriteStrings("gaining", subject.Gaining.Select(member => member.Instance));
            (double Cost, double Unsolved)[]? calls =
                subject.OneSchedule?.Within(subject.OneSchedule.CostModel.Bound).ToArray();
            Numbers(("schedule_cost", calls?.Average(call => call.Cost)),
                ("schedule_solved", 1 - calls?.Average(call => call.Unsolved)));
        }
        else
        {
            json.WriteString("instance", subject.Instance);
        }

        json.WriteString("solver", subject.Solver);
        json.WriteString("verdict", Figures.Of(advice.Verdict).Replace(' ', '_'));
        json.WriteString("policy", MayAdvise ? subject.Policy : null);
        Numbers(("runs", runs.Count), ("solved", runs.SolvedCount), ("cut_off", runs.CutOffCount),
            ("failed", runs.FailedCount));
        Numbers(("best_cutoff", advice.Best?.Cutoff), ("expected_cost", advice.Best?.ExpectedCost));
        Numbers(
            ("recommended_cutoff", advice.Recommended?.Cutoff), ("recommended_cost", advice.Recommended?.ExpectedCost));
        Numbers(("no_restart_cost", advice.IsBound ? null : advice.UncutCost),
            ("no_restart_cost_at_least", advice.UncutCost));
        Interval("gain", advice.Gain);
        Interval("tail_index", details.RightTail?.Index);
        Numbers(("tail_threshold", details.RightTail?.Threshold));
        if (details.RightTail?.IsHeavy is { } isHeavy)
        {
            json.WriteBoolean("heavy_tail", isHeavy);
        }
        else
        {
            json.WriteNull("heavy_tail");
        }

        Interval("left_tail_index", details.LeftTail);
        Numbers(("no_restart_p95", details.Uncut?.Percentile95), ("no_restart_p99", details.Uncut?.Percentile99));
        Numbers(("restart_p95", details.Restarted?.Percentile95), ("restart_p99", details.Restarted?.Percentile99));
        IEnumerable<(double Share, Interval? Cost)> quantiles = AnalyzedRuns.Shares.Zip(details.Quantiles);
        json.WriteObjects("quantiles", quantiles.Where(known => known.Cost is not null && runs.Count > 1), known =>
        {
            json.WriteNumber("share", known.Share);
            Interval("cost", known.Cost);
        });
        json.WriteObjects("cores", Enumerable.Range(1, advice.Candidate is null ? 0 : TimeToAnswer.Doublings), step =>
            Numbers(("cores", 1 << step), ("expected_cost", details.Advised?.Waits[step]),
                ("gain", details.Speedup(step))));
        if (withCurves && !subject.IsFamily)
        {
            json.WriteObjects("curve", Bands.Of(runs), point =>
            {
                json.WriteNumber("cost", point.Cost);
                Interval("solved", point.SolvedBand);
                Interval("running", point.RunningBand);
                Numbers(("expected_cost", runs.ExpectedCost(point.Cost, subject.Overhead)));
            });
        }
    }

    private void Numbers(params ReadOnlySpan<(string Name, double? Value)> fields)
    {
        foreach ((string name, double? value) in fields)
        {
            json.WriteNumberOrNull(name, value);
        }
    }

    private void Interval(string name, Interval? interval) => WriteInterval(json, name, interval);
}
