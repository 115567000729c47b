using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Tailcut.Packaging.Tests;

/// <summary>Each way to get Tailcut, from a fresh clone to the main job.</summary>
public sealed partial class InstallTests(FreshClone clone) : IClassFixture<FreshClone>, IDisposable
{
    private readonly Sandbox _user = new() { Patience = TimeSpan.FromMinutes(5) };

    public void Dispose() => _user.Dispose();

    [Fact]
    public void The_READMEs_first_command_shows_the_gain()
    {
        string command = File.ReadLines(Repository.Find("README.md")).First(
            line => line.StartsWith("dotnet ", StringComparison.Ordinal));

        string output = clone.Dotnet(command.Split('#')[0].Trim().Split(' ')[1..]).Output;

        (int Solved, double Steps)[] rows = [.. ResultRow().Matches(output).Select(
            row => (int.Parse(row.Groups[1].Value, null), double.Parse(row.Groups[2].Value, null)))];
        Assert.Equal(20, rows[1].Solved);
        Assert.True(rows[0].Steps > 10 * rows[1].Steps, output);
    }

    [Fact]
    public void The_native_executable_is_built_by_one_command()
    {
        RequireLinker();

        clone.Dotnet(
            "publish", "src/Tailcut.Cli", "-r", RuntimeInformation.RuntimeIdentifier, "-o", "artifacts/native");

        Assert.Equal(["libe_sqlite3.so", "tailcut"],
            Directory.GetFiles(clone.Sandbox.PathOf("artifacts/native")).Select(Path.GetFileName).Order());
        DoTheMainJob(clone.Sandbox.PathOf("artifacts/native/tailcut"));
    }

    [Fact]
    public void The_tool_installs_as_a_native_executable()
    {
        RequireLinker();

        string tailcut = InstallTool("Tailcut.Cli");

        Assert.Empty(Directory.GetFiles(_user.PathOf("tools"), "*.dll", SearchOption.AllDirectories));
        DoTheMainJob(tailcut);
    }

    [Fact]
    public void The_portable_tool_works_without_AVX2()
    {
        RequireLinker();
        string tailcut = InstallTool("Tailcut.Cli.any");
        _user.Variables["DOTNET_EnableAVX2"] = "0";

        Assert.NotEmpty(Directory.GetFiles(_user.PathOf("tools"), "Tailcut.Solvers.dll", SearchOption.AllDirectories));
        DoTheMainJob(tailcut);
    }

    [Fact]
    public void A_program_can_use_the_library_packages_as_the_docs_show()
    {
        string page = File.ReadAllText(Repository.Find("docs/guide/library.md"));

        Finished run = RunWithPackages(page.Split("```csharp\n")[^1].Split("```")[0]);

        Assert.Matches(@"^\d+ ends in 777\r?\nsatisfiable: False\r?\n$", run.Output);
        Assert.True(File.Exists(_user.PathOf("history.db")));
    }

    [Fact]
    public void A_program_for_the_first_release_still_builds_and_prints_the_same()
    {
        string folder = Repository.Find(ReleaseTests.Folder);

        Finished run = RunWithPackages(File.ReadAllText(Path.Combine(folder, "Program.cs")));

        Assert.Equal(File.ReadAllText(Path.Combine(folder, "printed.txt")), run.Output.ReplaceLineEndings("\n"));
    }

    private static string Version => typeof(InstallTests).Assembly.GetName().Version!.ToString(3);

    private static void RequireLinker()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "needs Linux");
        Peer.Find("gcc");
    }

    [GeneratedRegex(@"(\d+) solved +([\d,]+) steps")]
    private static partial Regex ResultRow();

    private Finished RunWithPackages(string program)
    {
        _user.Write("app.csproj", $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <Nullable>enable</Nullable>
                <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
                <NuGetAudit>false</NuGetAudit>
                <UseSharedCompilation>false</UseSharedCompilation>
                <RestoreAdditionalProjectSources>{clone.Packages}</RestoreAdditionalProjectSources>
                <RestorePackagesPath>{_user.DataFolder}/packages</RestorePackagesPath>
              </PropertyGroup>
              <ItemGroup>
                <PackageReference Include="Tailcut.Records" Version="{Version}" />
                <PackageReference Include="Tailcut.Solvers" Version="{Version}" />
              </ItemGroup>
            </Project>
            """);
        _user.Write("Program.cs", program);
        return _user.Run("dotnet", "run", "--disable-build-servers").Expect(0);
    }

    private string InstallTool(string package)
    {
        _user.Variables["NUGET_PACKAGES"] = Path.Combine(_user.DataFolder, "packages");
        _user.Run("dotnet", "tool", "install", package, "--tool-path", "tools", "--source", clone.Packages).Expect(0);
        return _user.PathOf("tools/tailcut");
    }

    /// <summary>Cuts the tail off a command, reports on it, and solves a formula with each engine.</summary>
    private void DoTheMainJob(string tailcut)
    {
        const string OneSeedInFour = "[ $(($0 % 4)) = 0 ] || sleep 600; echo $0";

        Finished run = _user.Run(tailcut, "run", "--json", "run.json", "--log", "runs.csv", "--", "sh", "-c",
            OneSeedInFour, "{seed}").Expect(0);

        Assert.Equal($"{JsonElement.Parse(_user.Read("run.json")).GetProperty("seed")}\n", run.Output);
        Assert.DoesNotContain("warning", run.Error);
        Assert.Contains("sh-", _user.Run(tailcut, "history").Expect(0).Output);

        _user.Run(tailcut, "sample", "--runs", "30", "--cutoff", "100ms", "--log", "sample.csv", "--", "sh", "-c",
            OneSeedInFour, "{seed}").Expect(0);
        _user.Run(tailcut, "analyze", "sample.csv", "--html", "report.html").Expect(0);
        Assert.Contains("<svg", _user.Read("report.html"));

        _user.Write("hole.cnf", _user.Run(tailcut, "generate", "pigeonhole", "--holes", "6").Expect(0).Output);
        Assert.All(["lookahead", "cdcl"], engine => Assert.Contains(
            "s UNSATISFIABLE", _user.Run(tailcut, "solve", "--engine", engine, "hole.cnf").Expect(20).Output));
    }
}
