using System.CommandLine;
using Tailcut.Solvers.Sat;

namespace Tailcut.Cli;

/// <summary>Several settings of the look-ahead engine on one formula, among which the policy chooses.</summary>
internal sealed class LookaheadPortfolio(Formula formula, OrderedDictionary<string, LookaheadOptions> members)
    : ISearch<SatAnswer>
{
    public static readonly Option<string[]> Solver = new("--solver")
    {
        HelpName = "NAME=SETTING",
        Description = "A look-ahead solver for the policy to choose from; give several. "
            + "SETTING is noise:H, noise-rank:F, deterministic or default.",
    };

    private readonly LookaheadSearch[] _searches =
        [.. members.Values.Select(options => new LookaheadSearch(formula, options))];

    public CostUnit Unit => _searches[0].Unit;

    public bool CanResume => true;

    public bool CanSplit => true;

    public double Overhead => _searches[0].Overhead;

    public IReadOnlyList<string> Solvers { get; } = [.. members.Keys];

    /// <summary>The solvers that <c>--solver</c> names, if any.</summary>
    public static OrderedDictionary<string, LookaheadOptions> Members(ParseResult arguments)
    {
        OrderedDictionary<string, LookaheadOptions> members = [];
        foreach (string text in arguments.GetValue(Solver) ?? [])
        {
            try
            {
                if (text.Split('=', 2) is not [{ Length: > 0 } name, var setting]
                    || !members.TryAdd(name, NoiseOptions.Parse(setting)))
                {
                    throw new FormatException($"'{text}' must be a new name and its setting, such as wild=noise:60.");
                }
            }
            catch (FormatException exception)
            {
                throw new InputException($"--solver: {exception.Message}");
            }
        }

        return members;
    }

    public IRunner<SatAnswer> CreateRunner(int solver) => _searches[solver].CreateRunner(0);
}
