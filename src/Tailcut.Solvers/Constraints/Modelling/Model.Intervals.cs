using System.Runtime.CompilerServices;
using Tailcut.Solvers.Constraints.Globals;

namespace Tailcut.Solvers.Constraints;

// The constraints on intervals. An absent interval is stated as one with no duration, which may lie anywhere. The
// overloads have a lower priority, so that an empty list still picks the first of its name.
public sealed partial class Model
{
    /// <summary>An interval. With a condition it is optional, and constraints see it only while that holds.</summary>
    public IntervalVar NewInterval(IntExpr start, IntExpr duration, Rule? when = null)
    {
        IntVar length = AsVariable(duration);
        IntVar used = when is null ? length : Product(length, when);

        // A fixed duration is all or nothing.
        if (BoundsOf(length.Var) is var (least, most) && least == most && when is not null)
        {
            _statement[used.Var] = Stating.Domain.Of([0, (int)most]);
        }

        return new IntervalVar(AsVariable(start), length, when, used);
    }

    /// <summary>No two of the present intervals overlap.</summary>
    [OverloadResolutionPriority(-1)]
    public void Disjunctive(params IEnumerable<IntervalVar> intervals) =>
        Disjunctive(intervals.Select(it => ((IntExpr)it.Start, (IntExpr)it.UsedDuration)));

    /// <summary>No two tasks run at once. This form takes <c>starts.Zip(durations)</c>.</summary>
    [OverloadResolutionPriority(-1)]
    public void Disjunctive(IEnumerable<(IntVar Start, int Duration)> tasks) =>
        Disjunctive(tasks.Select(task => ((IntExpr)task.Start, (IntExpr)task.Duration)));

    /// <summary>The same, with durations that are variables.</summary>
    [OverloadResolutionPriority(-1)]
    public void Disjunctive(IEnumerable<(IntVar Start, IntVar Duration)> tasks) =>
        Disjunctive(tasks.Select(task => ((IntExpr)task.Start, (IntExpr)task.Duration)));

    /// <summary>
    /// The tasks that run at any time demand at most the capacity. This form takes
    /// <c>starts.Zip(durations, demands)</c>.
    /// </summary>
    [OverloadResolutionPriority(-1)]
    public void Cumulative(IntExpr capacity, IEnumerable<(IntVar Start, int Duration, int Demand)> tasks) =>
        Cumulative(capacity, tasks.Select(it => ((IntExpr)it.Start, (IntExpr)it.Duration, (IntExpr)it.Demand)));

    /// <summary>The present intervals that overlap at any time demand at most the capacity.</summary>
    [OverloadResolutionPriority(-1)]
    public void Cumulative(IntExpr capacity, params IEnumerable<(IntervalVar Interval, int Demand)> tasks) =>
        Cumulative(capacity, tasks.Select(task => (task.Interval, (IntExpr)task.Demand)));

    /// <summary>The same, with demands that are not constant.</summary>
    [OverloadResolutionPriority(-2)]
    public void Cumulative(IntExpr capacity, params IEnumerable<(IntervalVar Interval, IntExpr Demand)> tasks) =>
        Cumulative(
            capacity, tasks.Select(it => ((IntExpr)it.Interval.Start, (IntExpr)it.Interval.UsedDuration, it.Demand)));

    /// <summary>No two rectangles overlap. One with a side that is absent or has no length may lie anywhere.</summary>
    public void Disjoint(params IEnumerable<(IntervalVar X, IntervalVar Y)> rectangles)
    {
        (IntervalVar X, IntervalVar Y)[] list = [.. rectangles];
        Array.ForEach(list, it => Require(it.X.UsedDuration >= 0 & it.Y.UsedDuration >= 0));
        Add(new Diffn(
            VarsOf(list.Select(it => it.X.Start)), VarsOf(list.Select(it => it.Y.Start)),
            VarsOf(list.Select(it => it.X.UsedDuration)), VarsOf(list.Select(it => it.Y.UsedDuration)),
            IsStrict: false));
    }

    private IntVar AsVariable(IntExpr value) =>
        VarOf(value) is var x && value is IntVar same ? same : new IntVar(this, x);
}
