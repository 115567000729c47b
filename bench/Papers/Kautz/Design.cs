namespace Tailcut.Bench.Papers.Kautz;

/// <summary>A domain, with the instances in its training and in its test set, and where its runs are stopped.</summary>
internal sealed record Design(Domain Domain, int Instances, int Cutoff)
{
    /// <summary>One, as in the paper, unless an instance is dear to draw.</summary>
    public int RunsEach { get; init; } = 1;

    public string Name => $"{Domain.Name}-{Instances}x{RunsEach}-cut{Cutoff}";

    /// <summary>The runs of one instance stand together.</summary>
    public Run[] Sample(Study study, string set) => RunsEach == 1
        ? study.Runs($"{Domain.Name}-{set}", () => Domain.Open(null), Instances, Cutoff)
        :
        [
            .. Enumerable.Range(Seeds.Of(Study.SeedOf(set), 1), Instances).SelectMany(
                seed => study.Runs($"{Domain.Name}-{set}{seed}", () => Domain.Open(seed), RunsEach, Cutoff)),
        ];
}
