using Tailcut.Solvers.Sat;

namespace Tailcut.Cli;

/// <summary>A formula's search, ready to run. Dispose it before printing the answer, to close the proof.</summary>
/// <param name="Name">As <c>--engine</c> writes it.</param>
/// <param name="Search">What to restart.</param>
/// <param name="DefaultPolicy">What <c>auto</c> means for it, unless that is the usual policy.</param>
/// <param name="Proof">The file that the search writes its proof to.</param>
internal sealed record SatEngine(
    string Name, ISearch<SatAnswer> Search, Policy? DefaultPolicy = null, Stream? Proof = null)
    : IDisposable
{
    public const string Lookahead = "lookahead";
    public const string Cdcl = "cdcl";

    /// <summary>Both in turns. It is chosen, and cannot be asked for.</summary>
    public const string Interleaved = "interleaved";

    public void Dispose() => Proof?.Dispose();
}
