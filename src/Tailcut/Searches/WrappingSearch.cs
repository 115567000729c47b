namespace Tailcut;

/// <summary>A search that looks to a policy just like another.</summary>
internal abstract class WrappingSearch(ISearch inner) : ISearch
{
    public CostUnit Unit => inner.Unit;

    public bool CanResume => inner.CanResume;

    public bool CanSplit => inner.CanSplit;

    public bool RunsAreIndependent => inner.RunsAreIndependent;

    public double Overhead => inner.Overhead;

    public IReadOnlyList<string> Solvers => inner.Solvers;

    public IReadOnlyList<string> Features => inner.Features;

    bool ISearch.IsAnytime => inner.IsAnytime;

    public bool NeedsSafeguards => inner.NeedsSafeguards;

    public bool ReportsGlue => inner.ReportsGlue;

    /// <summary>The inner search's, unless it is set.</summary>
    public Policy? DefaultPolicy { get => field ?? inner.DefaultPolicy; init; }

    public double? FeaturesRecordedAt => inner.FeaturesRecordedAt;
}

/// <summary>A search that is like another in all but its runners.</summary>
internal abstract class WrappingSearch<T>(ISearch<T> inner) : WrappingSearch(inner), ISearch<T>
{
    protected ISearch<T> Inner => inner;

    public abstract IRunner<T> CreateRunner(int solver);

    public bool IsBetter(T answer, T held) => inner.IsBetter(answer, held);

    public void Discard(T answer) => inner.Discard(answer);

    public virtual void NoteBest(T answer, in Run run) => inner.NoteBest(answer, run);

    void ISearch<T>.NoteBest(T answer, in Run run) => NoteBest(answer, run);
}
