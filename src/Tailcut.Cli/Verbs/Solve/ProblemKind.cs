using System.CommandLine;

namespace Tailcut.Cli;

/// <summary>A kind of problem file. <c>solve</c>, <c>sample</c> and <c>estimate</c> know problems only so.</summary>
internal abstract class ProblemKind
{
    /// <summary>As in "a DIMACS CNF formula".</summary>
    public abstract string Description { get; }

    /// <summary>In lower case, with the dot.</summary>
    public abstract IReadOnlyList<string> Extensions { get; }

    /// <summary>What <c>--engine</c> may name.</summary>
    public abstract IReadOnlyList<string> Engines { get; }

    /// <summary>Its options in all three verbs. Kinds may share one, and the other kinds refuse it.</summary>
    public virtual IReadOnlyList<Option> Options => [];

    /// <summary>Its options in <c>solve</c> alone.</summary>
    public virtual IReadOnlyList<Option> SolveOptions => [];

    /// <summary>
    /// The shared flags that its own stand for in <c>solve</c>, such as <c>--jobs 2</c> for <c>-p 2</c>.
    /// </summary>
    public virtual IEnumerable<string> Implied(ParseResult arguments) => [];

    /// <summary>Reads the files and prepares the search.</summary>
    public abstract Problem Open(ProblemRequest request);

    /// <summary>What to say if the time runs out before <see cref="Open"/> has found anything.</summary>
    public virtual SolveReport Unopened() => new(ExitCode.OutOfTime);
}
