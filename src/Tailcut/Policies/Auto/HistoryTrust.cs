using static Tailcut.Adaptive.AutoTuning;

namespace Tailcut.Adaptive;

/// <summary>What a family's history leads a call to expect, and whether the call still bears that out.</summary>
internal sealed class HistoryTrust
{
    private readonly CallState _call;

    /// <param name="call">The call.</param>
    /// <param name="beliefs">One for each solver.</param>
    /// <param name="isGuarded">Whether the search needs safeguards. Only then does a head start matter.</param>
    /// <param name="allowsHeadStart">Whether the search allows one.</param>
    public HistoryTrust(CallState call, Belief[] beliefs, bool isGuarded, bool allowsHeadStart)
    {
        _call = call;
        foreach (FamilyMemory memory in beliefs.Select(belief => belief.Memory))
        {
            Calls = Math.Max(Calls, memory.Calls.Count);
            UsualCost += memory.UsualCost(call.Overhead);
            LongestRun = Math.Max(LongestRun, memory.Longest + call.Overhead);
            HasRescues |= isGuarded && memory.HasRescues;
        }

        // Instances of different sizes can look like one heavy tail, so only a rescue counts as evidence.
        if (HasRescues && allowsHeadStart)
        {
            Array.ForEach(beliefs, belief => belief.Update([], call.Overhead));
            (Belief best, double rate) = beliefs
                .Select(belief => (belief, belief.BestRate(CostGrid.Bins - 1).Rate)).MaxBy(one => one.Rate);
            bool isPaying = best.ChanceThatRestartsHelp() > PayingChance;
            HeadStart = isPaying ? Math.Max(HeadStartInAnswers / rate, UsualCost) : 0;
        }
    }

    /// <summary>The earlier calls that count.</summary>
    public int Calls { get; private set; }

    /// <summary>Up to this cost, a call is like the earlier ones.</summary>
    public double UsualCost { get; private set; }

    public double LongestRun { get; }

    /// <summary>Whether a restart has ever rescued a call.</summary>
    public bool HasRescues { get; }

    /// <summary>What the call may spend on restarts alone; 0 unless the history shows that they pay.</summary>
    public double HeadStart { get; }

    /// <summary>Whether the history shows that restarts pay, and the call is still within its head start.</summary>
    public bool RestartsPay => _call.Spent < HeadStart;

    /// <summary>Whether the call has so far cost no more than the family's others may.</summary>
    public bool IsUsual => Calls > 0 && _call.Spent < Math.Max(UsualCost, MaxCutoffRatio * LongestRun);

    /// <summary>
    /// Whether a run has outlasted all in the history by a margin, and bad luck does not explain it. A history in which
    /// restarts pay is never refuted, since it tells the shape of the runs even at another scale.
    /// </summary>
    public bool IsRefuted(double margin) =>
        HeadStart == 0 && _call.LongestCut > margin * LongestRun && !(HasRescues && _call.Spent < UsualCost);

    public void Forget() => (Calls, UsualCost) = (0, 0);
}
