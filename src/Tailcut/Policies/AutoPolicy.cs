namespace Tailcut;

/// <summary>
/// Splits the effort evenly between short runs on Luby's sequence and one long line of runs: a single run that is
/// suspended and resumed where the search allows, and doubling cutoffs elsewhere.
/// </summary>
internal sealed class AutoPolicy : Policy
{
    public override Scheduler Start(PolicyContext context) => new Halves(context);

    public override string ToString() => "auto";

    private sealed class Halves(PolicyContext context) : Scheduler
    {
        private readonly IEnumerator<double> _short = Sequences.Luby(context.Search.Unit.DefaultCutoff).GetEnumerator();
        private double _longCutoff = context.Search.Unit.DefaultCutoff;
        private double _shortCost;
        private bool _isLong;

        public override Step Next(int job)
        {
            if (job == 0 && context.Jobs > 1)
            {
                return new Step(double.PositiveInfinity);
            }

            _isLong = context.Jobs == 1 && _longCutoff > 0 && _shortCost + context.Search.Unit.DefaultCutoff >= _longCutoff;
            if (_isLong)
            {
                _longCutoff *= 2;
                return new Step(_longCutoff) { Slot = context.Search.CanResume ? 1 : 0 };
            }

            _short.MoveNext();
            return new Step(_short.Current);
        }

        public override void Observe(int job, in Run run) => _shortCost += _isLong ? 0 : run.Cost + context.Search.Overhead;
    }
}
