namespace Tailcut;

/// <summary>
/// The adversarial bandit of Auer, Cesa-Bianchi, Freund and Schapire. With a known number of trials it is Exp3 as in
/// Gagliolo and Schmidhuber's Algorithm 1. Without, it is Exp3.1, which starts Exp3 again with half the exploration
/// whenever the best arm's estimated reward outgrows the current guess.
/// </summary>
internal sealed class Exp3
{
    private readonly int? _trials;
    private readonly double[] _scores;
    private readonly double[] _rewards;
    private readonly double[] _chances;
    private int _epoch;

    /// <param name="arms">K, at least 1.</param>
    /// <param name="trials">M, if it is known.</param>
    /// <param name="state">An earlier <see cref="State"/>, or nothing.</param>
    public Exp3(int arms, int? trials, ReadOnlySpan<double> state = default)
    {
        bool isKnown = state.Length == 2 * arms + 1 && state[0] < 64;
        _trials = trials;
        _epoch = isKnown ? (int)state[0] : 0;
        _scores = isKnown ? state.Slice(1, arms).ToArray() : new double[arms];
        _rewards = isKnown ? state[(1 + arms)..].ToArray() : new double[arms];
        _chances = new double[arms];
        Refresh();
    }

    /// <summary>α: an arm's weight is (1 + α) to the power of its score.</summary>
    public double Alpha => _trials is { } trials ? CubeRoot(4 * KLogK / trials) : Math.E - 1;

    /// <summary>γ: the share of picks that are uniform.</summary>
    public double Gamma =>
        _trials is { } trials ? Math.Min(1, CubeRoot(KLogK / (2.0 * trials))) : Math.ScaleB(1, -_epoch);

    public IReadOnlyList<double> Chances => _chances;

    public IEnumerable<double> State => [_epoch, .. _scores, .. _rewards];

    private int Arms => _scores.Length;

    private double KLogK => Math.Max(Arms, 2) * PortableMath.Log(Math.Max(Arms, 2));

    public int Pick(SeededRandom random) => WeightedChoice.Draw(_chances, random);

    /// <summary>Takes a reward from 0 to 1 for an arm that was picked with the current chances.</summary>
    public void Reward(int arm, double reward)
    {
        double estimate = reward / _chances[arm];
        _scores[arm] += estimate * Gamma / Arms;
        _rewards[arm] += estimate;
        Refresh();
    }

    private static double CubeRoot(double x) => PortableMath.Pow(x, 1.0 / 3);

    private void Refresh()
    {
        // Epoch r lasts while the best reward is at most g − K/γ, where g = 4^r K ln K / (e − 1).
        while (_trials is null && _rewards.Max() > Math.ScaleB(KLogK / (Math.E - 1), 2 * _epoch) - Arms / Gamma)
        {
            _epoch++;
            Array.Clear(_scores);
        }

        double best = _scores.Max(), gamma = Gamma;
        double[] weights = Array.ConvertAll(_scores, score => PortableMath.Pow(1 + Alpha, score - best));
        double total = WeightedChoice.Total(weights);
        for (int arm = 0; arm < Arms; arm++)
        {
            _chances[arm] = (1 - gamma) * weights[arm] / total + gamma / Arms;
        }
    }
}
