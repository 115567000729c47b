using Tailcut.Bench.Harness;

namespace Tailcut.Bench.Papers;

/// <summary>The command that makes one paper's tables and figures again.</summary>
internal abstract class PaperBenchmark : IBenchmark
{
    public abstract string Name { get; }

    public string Summary =>
        $"{Paper} (size=full|quick part={string.Join('|', Parts.Select(part => part.Name))} seconds=N store=FOLDER)";

    /// <summary>Its authors and year.</summary>
    protected abstract string Paper { get; }

    protected abstract IReadOnlyList<(string Name, Action<Study> Make)> Parts { get; }

    public void Run(Workbench bench)
    {
        string wanted = bench.Setting("part", "");
        if (wanted != "" && Parts.All(part => part.Name != wanted))
        {
            throw new InputException($"There is no part '{wanted}' in {Summary}.");
        }

        var study = new Study(bench, Name);
        foreach ((string name, Action<Study> make) in Parts.Where(part => wanted is "" || part.Name == wanted))
        {
            Console.WriteLine($"\n## {Paper}: {name}");
            make(study);
        }
    }
}
