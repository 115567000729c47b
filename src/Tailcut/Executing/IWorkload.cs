namespace Tailcut;

/// <summary>A search, and the result that its call delivers, which may be made on another machine.</summary>
/// <typeparam name="T">The search's answer.</typeparam>
/// <typeparam name="TResult">What the user is given.</typeparam>
internal interface IWorkload<T, TResult>
    where TResult : class
{
    ISearch<T> Search { get; }

    /// <summary>Stands for the problem's content, if all machines must see the very same problem.</summary>
    string? Digest => null;

    /// <summary>The result for an answer. Without one, the best that there is to show, if anything.</summary>
    TResult? ResultOf(T? answer);

    /// <summary>Where results can be compared, the lowest is the best.</summary>
    double? LossOf(TResult result);

    /// <summary>Writes a result into an empty folder.</summary>
    /// <param name="result">It stays usable.</param>
    /// <param name="folder">The folder.</param>
    /// <param name="printed">A file with this process's standard output so far.</param>
    void Pack(TResult result, string folder, string printed);

    /// <summary>Reads such a folder, and leaves it whole.</summary>
    TResult Unpack(string folder);

    /// <summary>How this worker can take part in one proof with the others. Null if it only races.</summary>
    IProofParts<T>? ShareProof(int worker) => null;
}

/// <summary>A search tree that is the same on every machine, and can be searched in parts.</summary>
internal interface IProofParts<T>
{
    /// <summary>Lists about so many subtrees, each as a line of text. It may find the answer on the way.</summary>
    Ending<T> Divide(int seed, int count, List<string> parts, CancellationToken stop);

    /// <summary>Searches one subtree. It ends as failed if that holds no answer.</summary>
    Ending<T> Search(string part, Trial trial, CancellationToken stop);

    /// <summary>The answer when no subtree holds one.</summary>
    T Exhausted();
}
