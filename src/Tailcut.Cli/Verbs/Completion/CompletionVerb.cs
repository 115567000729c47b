namespace Tailcut.Cli;

/// <summary><c>tailcut completion</c>: prints a script that has a shell ask the <see cref="Completer"/>.</summary>
internal static class CompletionVerb
{
    // In each, the shell offers files where there is no answer.
    private static readonly OrderedDictionary<string, string> Scripts = new()
    {
        ["bash"] = $$"""
            _tailcut() {
              mapfile -t COMPREPLY < <(tailcut {{Completer.Argument}} "${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null)
            }
            complete -o default -F _tailcut tailcut
            """,
        ["zsh"] = $$"""
            _tailcut() {
              local -a found
              found=(${(f)"$(tailcut {{Completer.Argument}} "${(@)words[2,CURRENT]}" 2>/dev/null)"})
              if (($#found)); then compadd -a found; else _files; fi
            }
            (($+functions[compdef])) || { autoload -U compinit && compinit -i; }
            compdef _tailcut tailcut
            """,
        ["fish"] = $"""
            function __tailcut
              set -l current (commandline -ct)
              tailcut {Completer.Argument} (commandline -opc)[2..] "$current" 2>/dev/null | string match -r '.+'
              or __fish_complete_path "$current"
            end
            complete -c tailcut -f -a '(__tailcut)'
            """,
    };

    public static Command Create()
    {
        var shell = new Argument<string>("SHELL") { Description = "The shell that will read the script." };
        var verb = new Command("completion", """
            Print a script that completes verbs, options and their values in your shell.
            Example: tailcut completion bash >> ~/.bashrc
            """) { shell.AcceptOnlyFromAmong([.. Scripts.Keys]) };
        verb.SetAction(arguments =>
            OutputFile.Print(output => output.WriteLine(Scripts[arguments.GetRequiredValue(shell)])));
        return verb;
    }
}
