using System.Text;

namespace Tailcut.Records.Tests;

public sealed class LockFileTests : IDisposable
{
    private static readonly string Stored = Repository.Find("tests/Tailcut.Records.Tests/Locks/Samples/version-1.lock");

    private readonly Sandbox _sandbox = new();

    private string Path => _sandbox.PathOf("pins.lock");

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void A_stored_file_of_version_1_opens_whole_and_is_written_as_it_was()
    {
        LockText text = Read(File.ReadAllText(Stored));

        Pin[] pins = [.. text.Pins.Values];
        Assert.Equal(new("./", "nextpnr-ice40 --json top.json --seed {seed} --asc {dir}/top.asc"), pins[0].Key);
        Assert.Equal(
            (1460322876, "placer=sa", "93.25", (5, "seconds"), "6f1c0b5e2a9d4c37"),
            (pins[0].Seed, pins[0].Solver, pins[0].Score, pins[0].Cost, pins[0].Program));
        Assert.Equal([new("pins.pcf", "0a1b2c3d4e5f6071"), new("top.json", "19cdc3734432a9d7")], pins[0].Files);
        Assert.Equal(("proofs/two\nlines \"é\"\udc80.smt2", 0), (pins[1].Key.Input, pins[1].Seed));
        Assert.Equal(File.ReadAllText(Stored), Written(text));
    }

    [Fact]
    public void A_file_saved_on_Windows_reads_the_same()
    {
        string clean = File.ReadAllText(Stored);
        string typed = clean.Replace("\n", " \r\n").Replace("seed =", "Seed=");
        byte[] wide = [0xFF, 0xFE, .. Encoding.Unicode.GetBytes(typed)];

        Assert.Equal(clean, Written(LockReader.Read(new MemoryStream(wide), "pins.lock")));
    }

    [Theory]
    [InlineData("[[package]]\nname = 1", 1, "no lock file")]
    [InlineData("# x\nversion = 2", 2, "newer Tailcut")]
    [InlineData("version = 1\ninput = a\n<<<<<<< HEAD\nseed = 1", 3, "merge conflict")]
    [InlineData("version = 1\ninput = a\ncommand = b\nseed = x", 4, "not a whole number")]
    [InlineData("version = 1\ninput = a\ncommand = b\nseed = 1\nseed = 2", 5, "twice")]
    [InlineData("version = 1\n\ninput = a\ncommand = b", 3, "no seed")]
    [InlineData("version = 1\ninput = a\ncommand = b\nseed = 1\ninput = a\ncommand = b\nseed = 2", 5, "repeats")]
    [InlineData("version = 1\ninput = \"a", 2, "quotes")]
    [InlineData("version = 1\ninput = a\nprogram = 12", 3, "digest")]
    [InlineData("version = 1\nseed = 1", 2, "outside any")]
    public void Damage_is_refused_with_its_line(string text, int line, string cause)
    {
        InputException fault = Assert.Throws<InputException>(() => Read(text));

        Assert.Equal(line, fault.Line);
        Assert.Contains(cause, fault.Message);
    }

    [Fact]
    public void Any_mutant_is_refused_plainly_or_read_so_that_it_can_be_written_back() =>
        Mutator.Check(2000, [File.ReadAllText(Stored)], mutant =>
        {
            string written;
            try
            {
                written = Written(Read(mutant));
            }
            catch (InputException fault)
            {
                Mutator.AssertPlain(fault.Message);
                return;
            }

            Assert.Equal(written, Written(Read(written)));
        });

    [Fact]
    public void A_new_cost_alone_changes_nothing_and_comments_outlive_a_new_seed()
    {
        File.Copy(Stored, Path);
        Pin pin = Read(File.ReadAllText(Stored)).Pins.Values.First() with { Comments = [] };
        using var file = new LockFile(Path, isReadOnly: false);

        Assert.False(file.Put(pin with { Cost = (50, "seconds") }));
        Assert.True(file.Put(pin with { Seed = 7 }));
        file.Flush();

        Assert.Equal(File.ReadAllText(Stored).Replace("1460322876", "7"), File.ReadAllText(Path));
        Assert.Equal([Path], Directory.GetFiles(_sandbox.Folder));
    }

    [Fact]
    public void Writers_at_once_lose_no_pin()
    {
        Thread[] writers = [.. Enumerable.Range(0, 20).Select(writer => new Thread(() =>
        {
            using var file = new LockFile(Path, isReadOnly: false);
            for (int input = 0; input < 3; input++)
            {
                file.Put(new Pin(new PinKey($"{writer}.{input}", "solver"), writer));
                file.Flush();
            }
        }))];
        Array.ForEach(writers, writer => writer.Start());
        Array.ForEach(writers, writer => writer.Join());

        Assert.Equal(60, Read(File.ReadAllText(Path)).Pins.Count);
    }

    [Fact]
    public void A_write_goes_through_a_link_and_over_what_a_killed_writer_left()
    {
        File.CreateSymbolicLink(Path, _sandbox.Write("real.lock", ""));
        _sandbox.Write(".real.lock.new", "version = 1\ninp");
        _sandbox.Write(".real.lock.turn", "");
        using var file = new LockFile(Path, isReadOnly: false);

        file.Put(new Pin(new PinKey("a", "b"), 3));
        file.Flush();

        Assert.Equal("version = 1\n\ninput = a\ncommand = b\nseed = 3\n", _sandbox.Read("real.lock"));
        Assert.Equal(2, Directory.GetFiles(_sandbox.Folder).Length);
    }

    [Theory]
    [InlineData("/usr/bin/z3", "z3")]
    [InlineData("--json=/home/me/project/build/top.json", "--json=build/top.json")]
    [InlineData("-I/home/me/include", "-Iinclude")]
    [InlineData("/randomSeed:{seed}", "/randomSeed:{seed}")]
    [InlineData("{dir}/a/b.asc", "{dir}/a/b.asc")]
    [InlineData("/opt/x/run s/a/b/ </home/me/project/in >/dev/null", "\"run s/a/b/ <in >/dev/null\"")]
    [InlineData("", "\"\"")]
    public void A_command_is_named_with_no_absolute_path(string word, string name)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "the paths are those of Unix");

        Assert.Equal(name, new PortableNames("/home/me/project").OfCommand([word]));
    }

    [Theory]
    [InlineData(0.001, 0.5)]
    [InlineData(0.6, 1)]
    [InlineData(2, 2)]
    [InlineData(51, 100)]
    public void A_cost_is_rounded_up(double cost, double rough) =>
        Assert.Equal((rough, "seconds"), Pin.RoughCost(cost, CostUnit.Seconds));

    private static LockText Read(string text) => LockReader.Read(Mutator.StreamOf(text), "pins.lock");

    private static string Written(LockText text)
    {
        using var writer = new StringWriter { NewLine = "\n" };
        text.Write(writer);
        return writer.ToString();
    }
}
