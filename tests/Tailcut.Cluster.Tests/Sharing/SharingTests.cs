using static Tailcut.Cluster.JournalEntry;

namespace Tailcut.Cluster.Tests.Sharing;

public sealed class SharingTests : IDisposable
{
    private readonly Sandbox _sandbox = new();
    private readonly List<Run> _runs = [];
    private readonly List<string> _said = [];
    private readonly CallFolder _folder;
    private readonly JournalMerger _merger;

    public SharingTests()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "needs symbolic links");
        _folder = CallFolder.Create(_sandbox.Folder, "0", ["run"]);
        _merger = new JournalMerger(_folder, _runs.Add, _said.Add);
    }

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void A_journal_that_arrives_a_byte_at_a_time_with_gaps_gives_each_run_once()
    {
        Run[] runs = [Solved(1) with { Reason = "a\tb\n100%", Solver = "é" }, Solved(2) with { Limit = 0.1 + 0.2 }];
        string path = Write(new Incarnation(0, 0), [.. runs.Select(run => new Ended(run))]);
        byte[] whole = File.ReadAllBytes(path);

        for (int length = 0; length <= whole.Length; length++)
        {
            File.WriteAllBytes(path, [.. whole[..length], 0, 0, (byte)'\n']);
            _merger.Merge(CancellationToken.None);
        }

        Assert.Equal(runs, _runs);
        Assert.Empty(_said);
    }

    [Fact]
    public void Overlapping_lives_count_an_attempt_once_and_an_unfinished_one_as_cut_off()
    {
        var open = new Run(4, Outcome.CutOff) { Attempt = 2 };
        Write(new Incarnation(0, 0), new Ended(Solved(1)), new Open(open));
        Write(new Incarnation(0, 1), new Ended(Solved(1)), new Ended(Solved(2)), new Open(open with { Attempt = 3 }));

        _merger.Merge(CancellationToken.None);
        _merger.CutOpenRuns();

        Assert.Equal([Solved(1), Solved(2), open with { Attempt = 3 }], _runs.OrderBy(run => run.Attempt));
        Assert.Equal((3, 7), (_merger.Attempts, _merger.Cost));
    }

    [Fact]
    public void A_damaged_line_costs_only_itself()
    {
        string path = Write(new Incarnation(0, 0), new Ended(Solved(1)));
        File.WriteAllText(path, $"run\tx\n{File.ReadAllText(path)}");

        _merger.Merge(CancellationToken.None);

        Assert.Equal([Solved(1)], _runs);
        Assert.Contains("damaged line", Assert.Single(_said));
    }

    [Fact]
    public void Workers_that_race_claim_each_piece_once_and_a_new_life_takes_up_what_is_unfinished()
    {
        WorkItems.Offer(_folder, Enumerable.Range(0, 200).Select(item => $"{item}"));
        WorkItems.Offer(_folder, ["too late"]);

        int[][] claims = [.. Enumerable.Range(0, 4).AsParallel().AsOrdered()
            .Select(worker => new WorkItems(_folder, worker, 4).Claim(isRestarted: false).ToArray())];

        Assert.Equal(Enumerable.Range(0, 200), claims.SelectMany(items => items).Order());
        int busiest = claims.Index().MaxBy(claim => claim.Item.Length).Index;
        var again = new WorkItems(_folder, busiest, 4);
        again.Finish(claims[busiest][0]);
        Assert.Equal(claims[busiest][1..].Order(), again.Claim(isRestarted: true));
    }

    [Fact]
    public void The_first_reason_to_stop_stands()
    {
        using var first = new StopSignal(_folder, Timeout.InfiniteTimeSpan);
        using var second = new StopSignal(_folder, Timeout.InfiniteTimeSpan);

        first.Raise(StopCause.Answer, new Incarnation(3, 1));

        Assert.Equal(new StopOrder(StopCause.Answer, new Incarnation(3, 1)), second.Raise(StopCause.Timeout));
        Assert.True(second.Token.IsCancellationRequested);
    }

    [Fact]
    public void A_call_has_one_submitter_at_a_time()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "needs /proc");
        using (new Lease(_folder))
        {
            Assert.Contains("being collected already", Assert.Throws<InputException>(() => new Lease(_folder)).Message);
        }

        Assert.Null(Lease.HolderOf(_folder));
    }

    private static Run Solved(long attempt) => new(1.5, Outcome.Solved) { Attempt = attempt, Seed = 9 };

    private string Write(Incarnation incarnation, params JournalEntry[] entries)
    {
        using var journal = new Journal(_folder.JournalOf(incarnation));
        Array.ForEach(entries, journal.Write);
        return _folder.JournalOf(incarnation);
    }
}
