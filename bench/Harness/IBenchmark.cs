namespace Tailcut.Bench.Harness;

/// <summary>One comparison. Every class that implements this is a command of the benchmark program.</summary>
internal interface IBenchmark
{
    string Name { get; }

    /// <summary>One line: what it compares, and its settings.</summary>
    string Summary { get; }

    void Run(Workbench bench);
}
