namespace Tailcut;

/// <summary>How an input compares with the baseline.</summary>
internal enum BaselineChange
{
    /// <summary>The baseline does not have it.</summary>
    New,
    Worse,

    /// <summary>Its verdict is worse, but chance could explain that.</summary>
    PerhapsWorse,
    Same,
    Better,
}

/// <summary>
/// Judges inputs as their runs come in, and says which need no more. An input's runs count in the order of their
/// seeds, since in the order of their endings quick ones would be favoured, and verdicts would depend on the jobs.
/// </summary>
internal sealed class StabilityStudy : IStoppingRule
{
    // A loss is not believed sooner, since looking after every run gives chance many tries.
    private const int RunsToConfirm = 22;

    private readonly Dictionary<(int Input, long Number), Run> _early = [];
    private readonly bool[] _isSettled;
    private readonly double[] _levels;
    private readonly int _mostRuns;

    /// <param name="inputs">With no runs yet, or with all that there are.</param>
    /// <param name="mostRuns">For each input.</param>
    /// <param name="baseline">An earlier result, if only what got worse should fail.</param>
    public StabilityStudy(IReadOnlyList<InputStability> inputs, int mostRuns, Baseline? baseline)
    {
        (Inputs, _mostRuns, Baseline) = (inputs, mostRuns, baseline);
        _isSettled = new bool[inputs.Count];
        _levels = baseline?.LevelsFor(inputs) ?? [];
    }

    public IReadOnlyList<InputStability> Inputs { get; }

    public Baseline? Baseline { get; }

    /// <summary>How many inputs need no more runs.</summary>
    public int Settled { get; private set; }

    /// <summary>How many runs it was given, whether or not they counted.</summary>
    public long Runs { get; private set; }

    public bool IsOver => Settled == Inputs.Count;

    public bool IsSettled(int instance) => _isSettled[instance];

    public void Add(int instance, in Run run)
    {
        InputStability input = Inputs[instance];
        Runs++;
        if (!_isSettled[instance] && run.Attempt > input.Count.Runs)
        {
            _early[(instance, run.Attempt)] = run;
        }

        while (!_isSettled[instance] && _early.Remove((instance, input.Count.Runs + 1), out Run next))
        {
            input.Add(next);
            if (input.Count.Runs == _mostRuns || (input.IsSettled && !MayProveWorse(instance)))
            {
                _isSettled[instance] = true;
                Settled++;
            }
        }
    }

    /// <summary>Null if there is no baseline.</summary>
    public BaselineChange? ChangeOf(int instance) => (Inputs[instance], Baseline?.Find(Inputs[instance])) switch
    {
        _ when Baseline is null => null,
        (_, null) => BaselineChange.New,
        ({ IsUnreliable: true } input, _) when IsSignificant(input.Count, instance) => BaselineChange.Worse,
        ({ IsUnreliable: true } input, { } earlier) when Rank(input.Verdict) < Rank(earlier.Verdict) =>
            BaselineChange.PerhapsWorse,
        ({ Verdict: not StabilityVerdict.Undecided } input, { Verdict: < StabilityVerdict.Undecided } earlier)
            when Rank(input.Verdict) > Rank(earlier.Verdict) => BaselineChange.Better,
        _ => BaselineChange.Same,
    };

    /// <summary>Whether the input fails the build. With a baseline, it must also have got worse, or be new.</summary>
    public bool Fails(int instance) =>
        Inputs[instance].IsUnreliable && ChangeOf(instance) is null or BaselineChange.New or BaselineChange.Worse;

    /// <summary>The inputs' places, those that fail the build first, and then by verdict and chance.</summary>
    public int[] WorstFirst() =>
    [
        .. Enumerable.Range(0, Inputs.Count)
            .OrderBy(place => (!Fails(place), Inputs[place].Verdict, Inputs[place].Count.Chance.Value)),
    ];

    // Broken is no worse than too slow, nor better.
    private static int Rank(StabilityVerdict verdict) => Math.Max((int)verdict, (int)StabilityVerdict.TooSlow);

    private bool IsSignificant(SuccessCount count, int instance) =>
        count.ChanceOfSoFew(Baseline!.Find(Inputs[instance])!.Count) <= _levels[instance];

    /// <summary>Whether a loss is not confirmed yet, but could be with the runs that are left.</summary>
    private bool MayProveWorse(int instance)
    {
        InputStability input = Inputs[instance];
        if (!input.IsUnreliable || Baseline?.Find(input) is null)
        {
            return false;
        }

        int stillSolved = (int)(input.Count.Chance.Low * (_mostRuns - input.Count.Runs));
        return IsSignificant(input.Count, instance)
            ? input.Count.Runs < RunsToConfirm
            : IsSignificant(new SuccessCount(input.Count.Solved + stillSolved, _mostRuns), instance);
    }
}
