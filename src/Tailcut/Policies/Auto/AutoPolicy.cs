namespace Tailcut.Adaptive;

/// <summary>
/// The learning policy. A search that keeps what it learns has its own rule; the rest get an
/// <see cref="AutoScheduler"/>.
/// </summary>
internal sealed class AutoPolicy : Policy
{
    internal override bool Splits => true;

    public override Scheduler Start(PolicyContext context) => context switch
    {
        { Search.DefaultPolicy: { } suited } => suited.Start(context),
        { SpareAttempts: { } spare, Search.CanResume: false } =>
            new SparingScheduler(new AutoScheduler(context), context, spare),
        _ => Watching.WatchingAuto.Start(context, () => new AutoScheduler(context with { MaySplit = false }))
            ?? new AutoScheduler(context),
    };

    public override string ToString() => "auto";
}
