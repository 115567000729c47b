using System.Reflection;
using System.Text.Encodings.Web;
using System.Text.Json;
using Tailcut.Solvers.Constraints.Globals;

namespace Tailcut.Solvers.Constraints.FlatZinc;

/// <summary>The files by which MiniZinc knows Tailcut: a solver configuration, and a library beside it.</summary>
internal sealed class MiniZincRegistration(string folder)
{
    private const string LibraryName = "tailcut-library";
    private const string Draft = ".new";
    private const string ResourcePrefix = "minizinc/";

    private static readonly Assembly Self = typeof(MiniZincRegistration).Assembly;

    // A name, its help, its type and its default. The IDE offers these as settings.
    private static readonly string[][] ExtraFlags =
    [
        ["--engine", "The search: cdcl learns from conflicts, and backtrack does not", "opt:cdcl:backtrack", "cdcl"],
        ["--policy", "When to restart, such as none, luby:100 or fixed:1000", "string", "auto"],
        ["--branching", "Replaces the model's order of search", "opt:auto:first-fail:brelaz:dom-wdeg", "auto"],
        ["--noise", "Branch on any variable within this percentage of the best score", "float", "0"],
        ["--gap", "Stop once the solution is proved to be within this fraction of the optimum", "float", "0"],
        ["--no-history", "Neither read nor write the history of runs", "bool", "false"],
    ];

    public string Configuration { get; } = Path.GetFullPath(Path.Combine(folder, "tailcut.msc"));

    private string Library => Path.Combine(folder, LibraryName);

    public static string UserFolder()
    {
        (Environment.SpecialFolder root, string name) = OperatingSystem.IsWindows()
            ? (Environment.SpecialFolder.ApplicationData, "MiniZinc")
            : (Environment.SpecialFolder.UserProfile, ".minizinc");
        return Environment.GetFolderPath(root, Environment.SpecialFolderOption.DoNotVerify) is { Length: > 0 } home
            ? Path.Combine(home, name, "solvers")
            : throw new InputException("Your home folder is not known. Set HOME, or give --folder.");
    }

    /// <param name="program">The words that start Tailcut.</param>
    public void Write(IEnumerable<string> program)
    {
        // The old files stay until the new ones are whole.
        Directory.CreateDirectory(Library);
        List<string> paths = [];
        try
        {
            WriteFiles(program, path =>
            {
                paths.Add(path);
                return File.Create(path + Draft);
            });
            Remove();
            paths.ForEach(path => File.Move(path + Draft, path));
        }
        finally
        {
            paths.ForEach(path => File.Delete(path + Draft));
        }
    }

    /// <summary>Whether there was anything to remove. Files that are not MiniZinc's stay, with their folder.</summary>
    public bool Remove()
    {
        bool wasThere = File.Exists(Configuration);
        if (wasThere)
        {
            File.Delete(Configuration);
        }

        if (Directory.Exists(Library))
        {
            Array.ForEach(Directory.GetFiles(Library, "*.mzn"), File.Delete);
            if (Directory.GetFileSystemEntries(Library).Length == 0)
            {
                Directory.Delete(Library);
            }
        }

        return wasThere;
    }

    private void WriteFiles(IEnumerable<string> program, Func<string, FileStream> create)
    {
        foreach (string name in Self.GetManifestResourceNames()
            .Where(name => name.StartsWith(ResourcePrefix, StringComparison.Ordinal)))
        {
            using Stream source = Self.GetManifestResourceStream(name)!;
            using FileStream copy = create(Path.Combine(Library, name[ResourcePrefix.Length..]));
            source.CopyTo(copy);
        }

        foreach (GlobalForm form in Global.Forms)
        {
            string parameters = string.Join(", ", form.Parameters.Select((type, place) => $"{type}: a{place}"));
            WriteFile(form.Name, $"predicate {form.Name}({parameters});\n");
            Array.ForEach(form.Redefinitions, predicate =>
                WriteFile(predicate.Split('(')[0], $"include \"{form.Name}.mzn\";\n\npredicate {predicate};\n"));
        }

        void WriteFile(string name, string text)
        {
            using var writer = new StreamWriter(create(Path.Combine(Library, $"{name}.mzn")));
            writer.Write(text);
        }

        using FileStream file = create(Configuration);
        using var json = new Utf8JsonWriter(file, new JsonWriterOptions
        {
            Indented = true,

            // MiniZinc does not read \u escapes, so a path's letters must stand as they are.
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        });
        WriteConfiguration(json, program);
    }

    private static void WriteConfiguration(Utf8JsonWriter json, IEnumerable<string> program)
    {
        json.WriteStartObject();
        json.WriteString("id", "org.tailcut.tailcut");
        json.WriteString("name", "Tailcut");
        json.WriteString("description", "A constraint solver that learns from conflicts and restarts");
        json.WriteString("version", Self.GetName().Version!.ToString(3));
        json.WriteString("mznlib", LibraryName);
        json.WriteStrings("executable", [.. program, "solve", "--quiet"]);
        json.WriteStrings("tags", ["cp", "lcg", "int", "restart"]);
        json.WriteStrings("stdFlags", ["-a", "-f", "-i", "-n", "-p", "-r", "-s", "-t"]);
        json.WriteStartArray("extraFlags");
        foreach (string[] flag in ExtraFlags)
        {
            json.WriteStartArray();
            Array.ForEach(flag, json.WriteStringValue);
            json.WriteEndArray();
        }

        json.WriteEndArray();
        json.WriteBoolean("supportsMzn", false);
        json.WriteBoolean("supportsFzn", true);
        json.WriteBoolean("needsSolns2Out", true);
        json.WriteEndObject();
    }
}
