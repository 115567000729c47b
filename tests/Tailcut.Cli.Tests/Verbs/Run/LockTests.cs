namespace Tailcut.Cli.Tests.Verbs.Commands;

public sealed class LockTests : BatchTestBase
{
    private const string Lock = "--lock pins.lock --policy none";

    public LockTests()
    {
        Input("a", $"[ $1 = {SeedOf(3)} ]");
        Input("b", "true");
    }

    private string Pins => Sandbox.Read("pins.lock");

    [Fact]
    public void A_second_call_runs_only_the_pins_and_leaves_the_file_alone()
    {
        Run($"b {Sandbox.PathOf("a")} {Lock}").Expect(0);
        DateTime written = File.GetLastWriteTimeUtc(Sandbox.PathOf("pins.lock"));
        TakeStarts();

        Run($"a b {Lock} --seed 99 --jobs 4").Expect(0);

        Assert.Equal([$"a {SeedOf(3)}", $"b {SeedOf(1)}"], TakeStarts().Order());
        Assert.Equal(("True True", written), (Each("pinned"), File.GetLastWriteTimeUtc(Sandbox.PathOf("pins.lock"))));
        Assert.Matches($"(?s)input = a\n.*seed = {SeedOf(3)}\n.*input = b\n", Pins);
        Assert.DoesNotContain("/", Pins);
    }

    [Fact]
    public void A_pin_is_tried_on_a_changed_input_and_replaced_only_if_it_loses()
    {
        Run($"a b {Lock}").Expect(0);
        Input("a", $"[ $1 = {SeedOf(4)} ] || {{ [ $1 = {SeedOf(3)} ] && mkdir hung && exec sleep 60; }}");
        Input("b", "true # edited");
        string before = Pins;

        Finished run = Run($"a b {Lock}").Expect(0);

        Assert.Equal(($"{SeedOf(4)} {SeedOf(1)}", "False True"), (Each("seed"), Each("pinned")));
        Assert.Contains($"seed {SeedOf(3)} of a did not succeed. Changed since it was pinned: a.", run.Error);
        Assert.Contains($"seed = {SeedOf(4)}", Pins);
        Assert.NotEqual(before.Split('\n')[^2], Pins.Split('\n')[^2]);
    }

    [Fact]
    public void Locked_names_what_is_missing_or_fails_and_the_command_that_mends_it()
    {
        Run($"a {Lock}").Expect(0);
        Input("a", $"[ $1 = {SeedOf(2)} ]");
        (string before, _) = (Pins, TakeStarts());

        string said = Run($"a b {Lock} --locked").Expect(1).Error;

        Assert.Equal([$"a {SeedOf(3)}"], TakeStarts());
        Assert.Equal(before, Pins);
        Assert.Contains("Changed since it was pinned: a.", said);
        Assert.Contains("b: pins.lock has no pin", said);
        Sandbox.PutTailcutOnPath();
        foreach (string line in said.Split('\n').Where(line => line.Contains("To pin it: ")))
        {
            Sandbox.Run("sh", "-c", line.Split("To pin it: ")[1]).Expect(0);
        }

        Run($"a b {Lock} --locked").Expect(0);
    }

    [Fact]
    public void A_command_with_no_input_pins_its_solver_and_score_and_not_its_output()
    {
        Sandbox.Write("data", "7\n");
        string[] run =
        [
            "run", "--lock", "pins.lock", "--maximize", @"(\d+)", "--max-attempts", "3", "--json", "result.json",
            "--solver", "only=tee made.bin < data # {seed}",
        ];
        Sandbox.Tailcut(run).Expect(0);
        string first = Pins;

        Sandbox.Tailcut(run).Expect(0);

        Assert.Equal((first, 1), (Pins, Json.GetProperty("attempts").GetInt32()));
        Assert.Matches("(?s)input = ./\n.*solver = only\nscore = 7\n.*file = [0-9a-f]{16} data\n$", Pins);
    }

    [Fact]
    public void Varied_options_are_pinned_and_a_pin_that_misses_the_target_gives_way()
    {
        string[] Seek(string target, params string[] more) =>
        [
            "run", "--lock", "pins.lock", "--json", "result.json", "--maximize", @"(\d+)", "--target", target, .. more,
            "--vary", "n=3,8", "--policy", "none", "--max-attempts", "4", "--", "sh", "-c", "echo {n} # {seed}",
        ];
        Sandbox.Tailcut(Seek("2")).Expect(0);
        Assert.Contains("score = 3\n", Pins);
        Sandbox.Tailcut(Seek("5", "--locked")).Expect(1);

        Sandbox.Tailcut(Seek("5")).Expect(0);
        Sandbox.Tailcut(Seek("9")).Expect(1);
        Sandbox.Tailcut(Seek("5", "--locked")).Expect(0);

        Assert.Matches("solver = .*8\nscore = 8\n", Pins);
    }

    [Fact]
    public void Other_entries_stay_until_they_are_pruned()
    {
        Run($"a {Lock}").Expect(0);
        Run($"b {Lock}").Expect(0);
        Assert.Contains("input = a", Pins);

        Run($"b {Lock} --prune").Expect(0);

        Assert.Equal((false, true), (Pins.Contains("input = a"), Pins.Contains("input = b")));
    }

    [Fact]
    public void An_input_whose_name_is_not_UTF8_is_pinned_and_its_change_is_seen()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "needs a file system that takes any bytes");
        Sandbox.PutTailcutOnPath();

        Finished run = Sandbox.Run("sh", "-c", """
            name=$(printf 'x\377'); trap 'rm "$name"' EXIT
            call() { tailcut run --lock pins.lock --json result.json "$@" "$name" b -- sh {instance} {seed}; }
            echo true > "$name" && call && echo false > "$name" && ! call --locked
            """).Expect(0);

        Assert.Contains("Changed since it was pinned: x", run.Error);
    }

    [Fact]
    public void Edits_of_neighbouring_entries_merge()
    {
        string git = Peer.Find("git");
        Run($"a b {Lock}").Expect(0);
        Sandbox.Write("base", Pins);
        Input("a", $"[ $1 = {SeedOf(2)} ]");
        Run($"a {Lock}").Expect(0);
        File.Move(Sandbox.PathOf("pins.lock"), Sandbox.PathOf("theirs"));
        File.Copy(Sandbox.PathOf("base"), Sandbox.PathOf("pins.lock"));
        Input("b", $"[ $1 = {SeedOf(2)} ]");
        Run($"b {Lock}").Expect(0);

        Sandbox.Run(git, "merge-file", "pins.lock", "base", "theirs").Expect(0);

        Run($"a b {Lock} --locked").Expect(0);
    }

    [Fact]
    public void A_merge_conflict_stops_the_call_before_it_runs()
    {
        Sandbox.Write("pins.lock", "version = 1\n<<<<<<< HEAD\n");

        Assert.Contains("pins.lock:2: This is a merge conflict", Run($"a {Lock}").Expect(125).Error);
        Assert.Empty(TakeStarts());
    }
}
