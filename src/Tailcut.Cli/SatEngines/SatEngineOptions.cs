using System.CommandLine;
using Tailcut.Cli.Calls;
using Tailcut.Cli.Terminal;
using Tailcut.Solvers.Sat;
using Tailcut.Solvers.Sat.Lookahead;

namespace Tailcut.Cli.SatEngines;

/// <summary>Turns <c>--engine</c>, <c>--proof</c> and the formula into a search.</summary>
internal sealed class SatEngineOptions
{
    private const string Auto = "auto";

    private readonly Option<string?> _engine = Flag.Parsed<string?>("--engine", "E",
        "lookahead, for small random formulas, or cdcl, which learns clauses. Default: the one that suits the formula.",
        text => text.ToLowerInvariant() switch
        {
            SatEngine.Lookahead => SatEngine.Lookahead,
            SatEngine.Cdcl => SatEngine.Cdcl,
            Auto => Auto,
            _ => throw new FormatException($"'{text}' is not an engine for formulas. Use lookahead or cdcl."),
        });

    private readonly Option<string?> _proof = Flag.Text("--proof", "FILE",
        "Write a DRAT proof, with which another program can check that a formula is unsatisfiable.");

    private readonly Option<ProofFormat?> _proofFormat = Flag.Parsed<ProofFormat?>("--proof-format", "F",
        "text (the default) or binary.",
        text => text.ToLowerInvariant() switch
        {
            "text" => ProofFormat.Text,
            "binary" => ProofFormat.Binary,
            _ => throw new FormatException($"'{text}' is not a proof format. Use text or binary."),
        });

    /// <summary>Declares the options. A verb that takes samples has no use for proofs.</summary>
    public void AddTo(Command verb, bool withProofs = true) =>
        verb.With(withProofs ? [_engine, _proof, _proofFormat] : [_engine]);

    /// <summary>The engine that the user named, if any.</summary>
    public string? Engine(ParseResult arguments) => arguments.GetValue(_engine) is not Auto and var name ? name : null;

    public bool WantsProof(ParseResult arguments) =>
        (arguments.GetValue(_proof), arguments.GetValue(_proofFormat)) != (null, null);

    /// <summary>
    /// The engine named; else the one that the other options need; else the one that suits the formula.
    /// </summary>
    /// <param name="arguments">The command line.</param>
    /// <param name="formula">What to solve.</param>
    /// <param name="lookahead">The look-ahead engine's options, as given.</param>
    /// <param name="jobs">How many will run at once.</param>
    /// <param name="independentRuns">Whether each run must be a sample, as in <c>sample</c>.</param>
    /// <param name="policy">The one given with <c>--policy</c>.</param>
    public SatEngine Choose(
        ParseResult arguments, Formula formula, LookaheadOptions lookahead, int jobs,
        bool independentRuns = false, Policy? policy = null)
    {
        bool hasNoise = lookahead != new LookaheadOptions();
        string name = Engine(arguments)
            ?? (WantsProof(arguments) ? SatEngine.Cdcl : hasNoise ? SatEngine.Lookahead : Select(formula, policy));
        if (name == SatEngine.Lookahead && Engine(arguments) is null && !hasNoise && !independentRuns)
        {
            // Restarts would only slow a refutation, and the other engine is there to find a model early.
            return new SatEngine(SatEngine.Interleaved, new InterleavedSearch(formula), Policy.None);
        }

        if (name == SatEngine.Lookahead)
        {
            return WantsProof(arguments)
                ? throw new InputException("Only the cdcl engine writes proofs. Leave out --engine lookahead, or --proof.")
                : new SatEngine(name, new LookaheadSearch(formula, lookahead));
        }

        if (hasNoise)
        {
            throw new InputException("--noise, --noise-rank and --deterministic belong to the lookahead engine. "
                + $"Leave them out, or leave out {(Engine(arguments) is null ? "--proof" : "--engine cdcl")}.");
        }

        if (!independentRuns && arguments.GetValue(SharedOptions.Log) is not null)
        {
            Messages.Hint("These runs keep what earlier ones learned, so they are not samples. To analyze runs, use sample.");
        }

        var options = new CdclOptions
        {
            Jobs = jobs,
            IndependentRuns = independentRuns,
            Proof = OpenProof(arguments),
            ProofFormat = arguments.GetValue(_proofFormat) ?? ProofFormat.Text,
        };
        return new SatEngine(name, new CdclSearch(formula, options), independentRuns ? null : Policy.Glue, options.Proof);
    }

    // A policy that watches glue, or was learned in one engine's unit, settles the matter.
    private static string Select(Formula formula, Policy? policy)
    {
        Formula empty = new FormulaBuilder().Build();
        bool fitsLookahead = Fits(policy, new LookaheadSearch(empty));
        bool isLookahead = fitsLookahead == Fits(policy, new CdclSearch(empty))
            ? EngineSelector.PrefersLookahead(formula)
            : fitsLookahead;
        return isLookahead ? SatEngine.Lookahead : SatEngine.Cdcl;
    }

    private static bool Fits(Policy? policy, ISearch search)
    {
        try
        {
            policy?.Start(new PolicyContext(search, new CallIdentity("trial", "trial", "trial", search.Unit)));
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }

    private static string RealPath(string path) => File.Exists(path)
        ? File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true)?.FullName ?? Path.GetFullPath(path)
        : path;

    private ProofStream? OpenProof(ParseResult arguments) => arguments.GetValue(_proof) switch
    {
        null when WantsProof(arguments) => throw new InputException("--proof-format needs --proof FILE."),
        null => null,
        "-" => throw new InputException("--proof: standard output takes the answer. Name a file or a pipe."),
        var path when File.Exists(path) && arguments.Tokens.Count(token => RealPath(token.Value) == RealPath(path)) > 1 =>
            throw new InputException(path, "The proof would overwrite this file, which the command also uses. Give --proof another name."),
        var path => new ProofStream(path),
    };
}
