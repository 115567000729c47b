namespace Tailcut.Watching;

/// <summary>
/// What a policy spent on the runs that were held out of its learning, and the answers that it got for it.
/// </summary>
/// <param name="Folds">Each part of the runs, held out in turn.</param>
internal sealed record HeldOutCosts((double Spent, double Answers)[] Folds)
{
    public double Cost => Without(-1);

    /// <summary>
    /// The cost of choosing the best of these candidates. The winner's own figure is biased low, so each fold is scored
    /// with the candidate that did best on the other folds.
    /// </summary>
    public static HeldOutCosts OfChoosing(IReadOnlyList<HeldOutCosts> rivals) =>
        new([.. rivals[0].Folds.Select((_, fold) => rivals.MinBy(rival => rival.Without(fold))!.Folds[fold])]);

    /// <summary>This cost over another on the same folds, with its 95 % interval from their scatter.</summary>
    public (double Value, double Low, double High) Over(HeldOutCosts other)
    {
        double ratio = Cost / other.Cost;
        double spread =
            Math.Exp(Student.Margin([.. Influences().Zip(other.Influences(), (own, its) => own - its)]) ?? 0);
        return (ratio, ratio / spread, ratio * spread);
    }

    private double Without(int fold)
    {
        IEnumerable<(double Spent, double Answers)> rest = Folds.Where((_, index) => index != fold);
        return rest.Sum(one => one.Answers) is > 0 and var answers
            ? rest.Sum(one => one.Spent) / answers
            : double.PositiveInfinity;
    }

    // How each fold moves the logarithm of the cost, to first order.
    private IEnumerable<double> Influences()
    {
        (double spent, double answers) = (Folds.Average(one => one.Spent), Folds.Average(one => one.Answers));
        return Folds.Select(one => (one.Spent / spent) - (one.Answers / answers));
    }
}
