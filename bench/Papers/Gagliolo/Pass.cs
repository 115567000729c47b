using Tailcut.Bench.Harness;

namespace Tailcut.Bench.Papers.Gagliolo;

/// <summary>A policy drives the engine through some formulas in a random order, starting from no history.</summary>
/// <param name="Cost">Of a call on average, in backtracks whatever the clock.</param>
/// <param name="Cutoff">The median cutoff of the runs that won, in backtracks of what the clock counts.</param>
internal sealed record Pass(double Cost, double Cutoff)
{
    private const int RunsRemembered = 50_000, PrimingCutoff = 100;

    public static Pass Of(Colouring[] formulas, Clock clock, Policy policy, long master, Control control)
    {
        Colouring[] order = [.. formulas];
        var random = new SeededRandom(master);
        random.Shuffle<Colouring>(order);
        var options = new RestartOptions { Policy = policy, History = new MemoryHistory(RunsRemembered) };
        if (control == Control.Primed)
        {
            RestartOptions once = options with { Policy = Policy.Fixed(Clock.Rate * PrimingCutoff), MaxAttempts = 1 };
            Array.ForEach(order, formula => Restart.Run(
                new ClockedSearch(() => formula, clock),
                once with { Instance = formula.Name, Seed = random.Next(int.MaxValue) }));
        }

        Colouring Draw(Colouring own) => control == Control.Pooled ? formulas[random.Next(formulas.Length)] : own;
        RestartResult<bool>[] calls = [.. order.Select((formula, place) => Restart.Run(
            new ClockedSearch(() => Draw(formula), clock),
            options with { Instance = formula.Name, Seed = Seeds.Of(master, place + 1) }))];
        return new Pass(
            calls.Zip(order, (call, formula) =>
                (call.Cost / Clock.Rate) + (call.Attempts * (formula.Descent - clock.Counted(formula)))).Average(),
            calls.Select(call => call.Winner!.Value.Limit / Clock.Rate).Median());
    }

    /// <summary>The engine as a clock sees it. Its runs cannot be suspended, as the paper's could not.</summary>
    private sealed class ClockedSearch(Func<Colouring> draw, Clock clock) : ISearch<bool>, IRunner<bool>
    {
        public CostUnit Unit => CostUnit.Steps;

        public double Overhead => Clock.Rate * clock.Overhead ?? 0;

        public IRunner<bool> CreateRunner(int solver) => this;

        public ValueTask<Ending<bool>> RunAsync(Trial trial, CancellationToken stop)
        {
            Colouring formula = draw();
            double descent = clock.Counted(formula);
            double backtracks = formula.Run(trial.Seed, Math.Floor((trial.Cutoff / Clock.Rate) - descent));
            return new(double.IsFinite(backtracks)
                ? new Ending<bool>(Outcome.Solved, Math.Ceiling(Clock.Rate * (descent + backtracks)), true)
                : new Ending<bool>(Outcome.CutOff, trial.Cutoff));
        }

        public void Dispose()
        {
        }
    }
}

/// <summary>What is changed in a pass, to find the cause of a cost.</summary>
internal enum Control
{
    None,

    /// <summary>Each run draws a formula of its own, in place of the call's.</summary>
    Pooled,

    /// <summary>The history starts with a long run of each formula, which is not charged.</summary>
    Primed,
}
