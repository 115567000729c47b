namespace Tailcut.Cli;

/// <summary>A problem that has been read, and its search, whatever the type of its answer.</summary>
internal abstract class Problem(ProblemRequest request, string engine) : IDisposable
{
    public ProblemRequest Request => request;

    /// <summary>As the messages and the JSON result name it.</summary>
    public string Engine => engine;

    /// <summary>The history's family: the engine, and whatever settings change its runs.</summary>
    public virtual string Family =>
        request.HasNoise ? $"solve-{engine}-{NoiseOptions.Describe(request.Noise)}" : $"solve-{engine}";

    /// <summary>What <c>auto</c> means for it, unless that is the usual policy.</summary>
    public virtual Policy? DefaultPolicy => null;

    /// <summary>The search, with its answers dropped: for measuring.</summary>
    public abstract ISearch<bool> Search { get; }

    /// <summary>Words for the live status, such as the best cost so far. Asked for from another thread.</summary>
    public virtual string? Status() => null;

    /// <summary>Searches, prints the answer, and gives the exit code.</summary>
    public abstract int SolveIn(SolveCall call);

    public virtual void Dispose()
    {
    }
}

/// <summary>A problem, its search and the way to report its answer.</summary>
/// <typeparam name="T">The search's answer.</typeparam>
internal abstract class Problem<T>(ProblemRequest request, string engine, ISearch<T> search) : Problem(request, engine)
    where T : class
{
    public ISearch<T> Answering => search;

    public sealed override ISearch<bool> Search => new ConvertedSearch<T, bool>(search, _ => true);

    /// <summary>Called once, when the search has stopped.</summary>
    /// <param name="answer">Null after a timeout, an interrupt or the last attempt allowed.</param>
    public abstract SolveReport Report(T? answer);

    public sealed override int SolveIn(SolveCall call) => call.Solve(this);
}
