using Tailcut.Processes.Smt;

namespace Tailcut.Cli;

/// <summary>A lock file's entries for the queries of one solver.</summary>
internal sealed class QueryPins(LockFile file, SolverCommand solver, CostUnit unit) : IQueryPins
{
    private readonly string _command = file.Names.OfCommand(solver.Words);

    public bool IsLocked => file.IsReadOnly;

    public WinningCopy? Find(string query) =>
        file.Find(new PinKey(query, _command)) is { } pin && ChangePortfolio.Named(pin.Solver) is { } change
            ? new WinningCopy(change, Math.Max(1, pin.Seed), pin.Cost?.Value ?? 0)
            : null;

    /// <summary>It is written at once, since a client may kill its solver as soon as it has the answer.</summary>
    public void Put(string query, WinningCopy copy)
    {
        file.Put(new Pin(new PinKey(query, _command), copy.Seed)
        {
            Solver = ChangePortfolio.NameOf(copy.Change),
            Cost = Pin.RoughCost(copy.Cost, unit),
            Program = Digests.OfPrograms(solver.Path),
        });
        try
        {
            file.Flush();
        }
        catch (InputException fault)
        {
            Messages.Warn(fault.Message);
        }
    }
}
