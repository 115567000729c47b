using Tailcut.Bench.Harness;

namespace Tailcut.Bench.Smt;

internal static class CorpusFiles
{
    /// <summary>Every n-th of some files in the order of their names, by the setting <c>every</c>, unpacked.</summary>
    public static string[] Unpack(this Workbench bench, IEnumerable<string> files) =>
    [
        .. files.Order(StringComparer.Ordinal).Where((_, place) => place % bench.Setting("every", 1) == 0)
            .Select(file => Unpack(bench, file)),
    ];

    public static IEnumerable<string> In(params IEnumerable<string> folders) =>
        folders.SelectMany(folder => Directory.GetFiles(Workbench.Corpus(folder)));

    private static string Unpack(Workbench bench, string file)
    {
        if (Path.GetExtension(file) is not ((".xz" or ".gz") and var packing))
        {
            return file;
        }

        string path = Path.Join(bench.Scratch, Path.GetFileNameWithoutExtension(file));
        bench.Time(60, "sh", "-c", "\"$0\" -dc \"$1\" >\"$2\"", packing == ".xz" ? "xz" : "gzip", file, path).Expect(0);
        return path;
    }
}
