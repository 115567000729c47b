using System.Globalization;

namespace Tailcut.Cluster;

/// <summary>
/// Work that workers deal out among themselves: stretches of a sample, or subtrees of a proof. An item is a line of
/// text. It belongs to the worker that claims it first, in all that worker's incarnations.
/// </summary>
internal sealed class WorkItems
{
    // Enough for all workers to end at about the same time, and few enough to list.
    private const int ForEachWorker = 64;
    private const int UsualMost = 4096;

    private readonly CallFolder _folder;
    private readonly string[] _lines;
    private readonly int _worker;
    private readonly int _workers;

    public WorkItems(CallFolder folder, int worker, int workers)
    {
        (_folder, _worker, _workers) = (folder, worker, workers);
        _lines = File.ReadAllLines(folder.PathOf("items"));
    }

    public IReadOnlyList<string> All => _lines;

    public string this[int item] => _lines[item];

    public static bool AreIn(CallFolder folder) => File.Exists(folder.PathOf("items"));

    /// <summary>Into how many items to cut the work of so many workers.</summary>
    public static long CountFor(int workers) =>
        Math.Max(2L * workers, Math.Min((long)ForEachWorker * workers, UsualMost));

    /// <summary>Makes these the call's items, unless another process has offered its own first.</summary>
    public static void Offer(CallFolder folder, IEnumerable<string> items)
    {
        Directory.CreateDirectory(folder.PathOf("claimed"));
        Directory.CreateDirectory(folder.PathOf("finished"));
        string name = $"items-{Guid.NewGuid():n}";
        File.WriteAllLines(folder.PathOf(name), items);
        if (!CallFolder.TryClaim(folder.PathOf("items"), name))
        {
            File.Delete(folder.PathOf(name));
        }
    }

    /// <summary>Claims one item after another, beginning with those that the worker left unfinished.</summary>
    public IEnumerable<int> Claim(bool isRestarted)
    {
        HashSet<int> given = [];
        foreach (int item in isRestarted ? Listed("claimed").Except(Listed("finished")).Order().ToList() : [])
        {
            if (new FileInfo(PathOf("claimed", item)).LinkTarget == Name(_worker) && given.Add(item))
            {
                yield return item;
            }
        }

        // Every worker has a stripe of its own, so that claims seldom collide until the work runs out.
        HashSet<int> taken = isRestarted ? Listed("claimed") : [];
        foreach (int item in Stripe().Concat(Shuffled()))
        {
            if (taken.Contains(item) || given.Contains(item))
            {
                continue;
            }

            if (CallFolder.TryClaim(PathOf("claimed", item), Name(_worker)))
            {
                given.Add(item);
                yield return item;
            }
            else
            {
                taken = Listed("claimed");
            }
        }
    }

    public void Finish(int item) => CallFolder.TryClaim(PathOf("finished", item), Name(_worker));

    public bool IsFinished(int item) => new FileInfo(PathOf("finished", item)).LinkTarget is not null;

    /// <summary>The items that nobody has finished, claimed or not.</summary>
    public int[] Unfinished() => [.. Enumerable.Range(0, _lines.Length).Except(Listed("finished"))];

    private static string Name(int number) => number.ToString(CultureInfo.InvariantCulture);

    private static int NumberIn(string path) =>
        int.TryParse(Path.GetFileName(path), CultureInfo.InvariantCulture, out int item) ? item : -1;

    private IEnumerable<int> Stripe()
    {
        for (int item = _worker; item < _lines.Length; item += _workers)
        {
            yield return item;
        }
    }

    private IEnumerable<int> Shuffled() => Enumerable.Range(0, _lines.Length).Shuffle();

    private string PathOf(string state, int item) => Path.Join(_folder.PathOf(state), Name(item));

    private HashSet<int> Listed(string state) =>
    [
        .. Directory.EnumerateFileSystemEntries(_folder.PathOf(state)).Select(NumberIn).Where(item => item >= 0),
    ];
}
