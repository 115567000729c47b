namespace Tailcut;

/// <summary>The methods as the command line and policy files name them.</summary>
internal static class Methods
{
    private static readonly string[] Names = ["fixed", "geometric", "greedy", "shortest-path", "dynamic"];

    public static string NameOf(Method method) => Names[(int)method];

    /// <exception cref="FormatException">There is no such method.</exception>
    public static Method Parse(string text) => Array.IndexOf(Names, text.ToLowerInvariant()) is >= 0 and var found
        ? (Method)found
        : throw new FormatException($"'{text}' is not a method. Use {Words.Either(Names)}.");
}
