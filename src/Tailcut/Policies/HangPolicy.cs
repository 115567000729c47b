namespace Tailcut;

/// <summary>
/// For a step that has no lucky seeds but sometimes hangs. It makes no short runs. It cuts a run only far beyond the
/// length of the family's healthy runs, and allows more after each cut, so that a run that is merely slower gets
/// through. With no healthy run to go by, it cuts nothing.
/// </summary>
/// <param name="given">The user's policy, whose cutoffs then replace those from the history.</param>
internal sealed class HangPolicy(Policy? given = null) : Policy
{
    private const int RunsRecalled = 60;

    // The first limit, in median and in longest healthy runs. It is wider while there are few of them.
    private const double Medians = 3, Longests = 1.5, EnoughRuns = 10;

    // In default cutoffs, so 400 ms. A busy machine delays even the quickest command by tenths of a second.
    private const double LeastLimit = 4;

    // After a cut the limit doubles, and the last try gets more, since nothing follows it. Where the step is known
    // to hang, two more hangs are likelier than a slow run, so the limit first grows only a little.
    private const double Growth = 2, LastGrowth = 4, SlowGrowth = 1.25, SlowlyGrownTries = 2;

    public override IReadOnlyList<string> Solvers => given?.Solvers ?? [];

    public override Scheduler Start(PolicyContext context) => new Tries(context, given?.Start(context));

    public override string ToString() => given?.ToString() ?? "retry";

    internal override InputException? Objection(ISearch search) => given?.Objection(search);

    private sealed class Tries : Scheduler
    {
        private readonly PolicyContext _context;
        private readonly Scheduler? _given;
        private readonly double _first;
        private bool _isKnownToHang;
        private long _tries;

        // The runs that reached their limit since one last ended by itself, and the highest of those limits.
        private int _cuts;
        private double _highestCut;

        public Tries(PolicyContext context, Scheduler? given)
        {
            (_context, _given) = (context, given);
            Run[] past = [.. (context.History?.Recall(context.Call.Family, context.Call.Unit, RunsRecalled) ?? [])
                .Select(one => one.Run)];
            Array.ForEach(past, Note);
            (_cuts, _highestCut) = given is null ? (_cuts, _highestCut) : (0, 0);
            _first = given is null ? FirstLimit(past) : 0;
        }

        public override Step Next(int job)
        {
            Step step = (_given?.Next(job) ?? new Step(_first)) with { Slot = 0 };
            double growth = ++_tries == _context.MaxAttempts ? LastGrowth
                : _isKnownToHang && _cuts <= SlowlyGrownTries ? SlowGrowth
                : Growth;

            // The last call of a step that is known to hang may just have been unlucky, so the usual limit comes first.
            if (growth * _highestCut <= step.Cutoff || (_tries == 1 && _isKnownToHang && _context.MaxAttempts != 1))
            {
                return step;
            }

            _context.Explain?.Invoke($"A run was cut after {InWords(_highestCut)}. In case it was only slow, "
                + $"this one gets {InWords(growth * _highestCut)}.");
            return step with { Cutoff = growth * _highestCut };
        }

        public override void Observe(int job, in Run run)
        {
            Note(run);
            _given?.Observe(job, run);
        }

        public override void Finish() => _given?.Finish();

        private void Note(Run run)
        {
            if (run.Outcome != Outcome.CutOff)
            {
                _isKnownToHang |= run.Outcome == Outcome.Solved && run.Cost < _highestCut / Growth;
                (_cuts, _highestCut) = (0, 0);
            }
            else if (run.Why.Kind == EndKind.Cutoff)
            {
                (_cuts, _highestCut) = (_cuts + 1, Math.Max(_highestCut, Math.Min(run.Cost, run.Limit)));
            }
        }

        private double FirstLimit(Run[] past)
        {
            double[] healthy = [.. past.Where(run => run.Outcome == Outcome.Solved).Select(run => run.Cost).Order()];
            healthy = healthy.Length == 0 && _context.Expected is { } expected ? [expected] : healthy;
            if (healthy.Length == 0)
            {
                _context.Explain?.Invoke("No run of this step has succeeded yet, so its time is not limited.");
                return double.PositiveInfinity;
            }

            double usual = healthy[healthy.Length / 2];
            double longest = past.Select(run => run.Outcome == Outcome.CutOff ? 0 : run.Cost).Append(usual).Max();
            double widening = Math.Sqrt(Math.Max(1, EnoughRuns / healthy.Length));
            double limit = widening * Math.Max(Medians * usual, Longests * longest);
            limit = Math.Max(limit, LeastLimit * _context.Call.Unit.DefaultCutoff);
            _context.Explain?.Invoke($"Going by {Words.Count(healthy.Length, "healthy run")}, this step takes about "
                + $"{InWords(usual)}, so it counts as hung after {InWords(limit)}.");
            return limit;
        }

        private string InWords(double cost) => Words.Cost(cost, _context.Call.Unit);
    }
}
