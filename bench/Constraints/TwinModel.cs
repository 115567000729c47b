using Google.OrTools.Sat;
using Tailcut.Solvers.Constraints;
using IntVar = Tailcut.Solvers.Constraints.IntVar;
using PeerVar = Google.OrTools.Sat.IntVar;
using Term = (long Weight, int Var);

namespace Tailcut.Bench.Constraints;

/// <summary>The same linear model for Tailcut and for CP-SAT. Variables are numbered.</summary>
internal sealed class TwinModel
{
    private readonly List<(IntVar Own, PeerVar Peer)> _variables = [];

    public Model Own { get; } = new();

    public CpModel Peer { get; } = new();

    /// <summary>A variable from 0 to a greatest value.</summary>
    public int Add(int most = 1)
    {
        _variables.Add((Own.NewInt(0, most), Peer.NewIntVar(0, most, "")));
        return _variables.Count - 1;
    }

    public void AtMost(long bound, params Term[] terms)
    {
        Own.Require(OwnSum(terms) <= bound);
        Peer.Add(PeerSum(terms) <= bound);
    }

    public void Minimize(Term[] terms)
    {
        Own.Minimize(OwnSum(terms));
        Peer.Minimize(PeerSum(terms));
    }

    private IntExpr OwnSum(Term[] terms) => IntExpr.Sum(terms.Select(it => it.Weight * _variables[it.Var].Own));

    private LinearExpr PeerSum(Term[] terms) =>
        LinearExpr.WeightedSum(terms.Select(it => _variables[it.Var].Peer), terms.Select(it => it.Weight));
}
