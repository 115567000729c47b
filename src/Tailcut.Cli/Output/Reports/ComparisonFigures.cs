namespace Tailcut.Cli;

/// <summary>A comparison of solvers in words, the same in the terminal and on the page.</summary>
internal sealed class ComparisonFigures(Comparison comparison, SuggestedCommands commands)
{
    public string Title => $"{comparison.Solvers.Length} solvers compared on "
        + $"{Words.Count(comparison.Instances, "instance")}, "
        + $"with a limit of {Words.Cost(comparison.Limit, comparison.Unit)}";

    public string Summary
    {
        get
        {
            (SolverScore first, SolverScore second) = (comparison.Solvers[0], comparison.Solvers[1]);
            string lead = $"{first.Name} has the lowest PAR2, " + (comparison.IsLeadClear
                ? $"and its lead over {second.Name} is more than chance."
                : $"but chance could explain its lead over {second.Name}.");
            string portfolio = comparison.Portfolio is not { } learned ? ""
                : learned.Par2.Value > 0.98 * first.Par2.Value ? " A portfolio would not beat it."
                : $" A portfolio would lower that by {Figures.Percent(1 - (learned.Par2.Value / first.Par2.Value))}"
                    + (first.Minus(learned).Low > 0 ? "." : ", which chance could explain.");
            return lead + portfolio;
        }
    }

    /// <summary>The command that learns the portfolio, if that looks worth having.</summary>
    public string? Command => comparison.Portfolio?.Par2.Value <= 0.98 * comparison.Solvers[0].Par2.Value
        ? commands.Learning(commands.AreSolversChosen ? comparison.Solvers.Select(solver => solver.Name) : [])
        : null;

    public TextTable Table(int mostSolvers) => new(
        Title,
        ["solver", "solved", $"PAR2, {(comparison.Unit.IsTime ? "s" : comparison.Unit)}", "only it", "adds"],
        [
            .. from solver in comparison.Solvers.Take(mostSolvers)
               let own = comparison.ContributionOf(solver)
               select Row(solver, Words.Number(own.Alone), Words.Number(own.Rise)),
            .. ((SolverScore?[])[comparison.Portfolio, comparison.VirtualBest]).OfType<SolverScore>()
                .Select(score => Row(score, "", "")),
        ],
        "PAR2 is the mean cost of a run, where one with no answer counts as twice the limit. In brackets are 95% "
        + (comparison.Instances >= SolverScore.EnoughInstances
            ? "intervals for other instances like these. "
            : "intervals for other seeds. ")
        + "The virtual best takes each instance's best solver in hindsight. 'Only it' counts the instances that no "
        + "other solver solved, and 'adds' is how much the virtual best's PAR2 would rise without it. The portfolio "
        + "may restart and change solvers within the limit. It is "
        + (comparison.IsPortfolioHeldOut
            ? "scored on instances that it was not learned from."
            : "scored on the runs that it was learned from, which flatters it.")
        + (comparison.LeftOut > 0 ? $" Left out: {Words.Count(comparison.LeftOut, "instance")} not met by all." : ""));

    private static string WithRange(Interval figure, Func<double, string> format) => double.IsNaN(figure.Low)
        ? format(figure.Value)
        : $"{format(figure.Value)} ({format(figure.Low)}–{format(figure.High)})";

    private static string[] Row(SolverScore score, string alone, string adds) =>
    [
        score.Name, WithRange(score.Solved, count => Words.Number(Math.Round(count, 1))),
        WithRange(score.Par2, Words.Number), alone, adds,
    ];
}
