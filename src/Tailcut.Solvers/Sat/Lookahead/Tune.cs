namespace Tailcut.Solvers.Sat.Lookahead;

internal static class Tune
{
    public static long Nodes, Sweeps, Clauses, Vars;
    public static float F(string name, float value) => Environment.GetEnvironmentVariable(name) is { } s ? float.Parse(s, System.Globalization.CultureInfo.InvariantCulture) : value;
    public static int I(string name, int value) => (int)F(name, value);
    public static readonly int Flip = I("FLIP", 0);
}
