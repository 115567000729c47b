using Tailcut.Processes;
using Tailcut.Solvers.Constraints.FlatZinc;

namespace Tailcut.Cli;

/// <summary>Makes Tailcut one of MiniZinc's solvers, and undoes that.</summary>
internal static class MiniZincVerb
{
    private static readonly Option<string?> Folder = Flag.Text("--folder", "FOLDER",
        "A folder that MiniZinc searches for solvers. Default: your own, such as ~/.minizinc/solvers.");

    public static Command Create()
    {
        var verb = new Command("minizinc", "Make Tailcut a MiniZinc solver.\nExample: tailcut minizinc register")
        {
            Subcommand("register", "Add Tailcut and its constraints. Repeat it after an update.", registration =>
            {
                registration.Write(ThisProgram.Command);
                return $"registered in {registration.Configuration}. Try: minizinc --solver tailcut model.mzn";
            }),
            Subcommand("unregister", "Remove them again.", registration => registration.Remove()
                ? $"removed {registration.Configuration}"
                : $"there is no {registration.Configuration} to remove"),
        };
        verb.SetAction(int (_) => throw new InputException("Say what to do, as in: tailcut minizinc register"));
        return verb;
    }

    private static Command Subcommand(string name, string help, Func<MiniZincRegistration, string> act)
    {
        Command command = new Command(name, help).With(Folder, SharedOptions.Quiet);
        command.SetAction(arguments =>
        {
            var registration = new MiniZincRegistration(
                RawPath.Usable(arguments.GetValue(Folder) ?? MiniZincRegistration.UserFolder()));
            try
            {
                Messages.Note(act(registration));
            }
            catch (Exception exception) when (FileFault.Is(exception))
            {
                throw FileFault.Writing(registration.Configuration, exception);
            }
        });
        return command;
    }
}
