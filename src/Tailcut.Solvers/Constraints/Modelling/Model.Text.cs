using System.Text.RegularExpressions;
using Tailcut.Solvers.Constraints.FlatZinc;
using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Solvers.Constraints;

// The model as text, for people and for other solvers.
public sealed partial class Model
{
    /// <summary>The variables that <see cref="NewInt(int, int)"/> and its like have made, in order.</summary>
    internal List<IntVar> Variables { get; } = [];

    /// <summary>
    /// Writes the model as FlatZinc, which <c>tailcut solve</c> reads, with its hints, and its assumptions as
    /// constraints. A name that FlatZinc does not allow, or that is used twice, is changed.
    /// </summary>
    public void WriteFlatZinc(TextWriter text)
    {
        ArgumentNullException.ThrowIfNull(text);
        HashSet<string> taken = [];
        Output[] outputs = [.. Variables.Select(variable =>
        {
            string name = Unsafe().Replace(variable.ToString(), "_").TrimEnd('_');
            while (!Identifier().IsMatch(name) || !taken.Add(name))
            {
                name = $"v_{name}_{variable.Var.Index}";
            }

            return new Output(name, [variable.Var], IsBoolean: false);
        })];
        Assuming(() =>
        {
            FlatZincWriter.Write(new FlatZincModel(_statement, outputs), text);
            return text;
        });
    }

    /// <summary>As in <c>3 variables, 2 constraints, minimize x + y</c>.</summary>
    public override string ToString() =>
        $"{Words.Count(Variables.Count, "variable")}, {Words.Count(_statement.Constraints.Count, "constraint")}"
        + (_statement.Objective is { } goal ? $", {(goal.IsMaximum ? "maximize" : "minimize")} {_objective}" : "");

    internal Domain DomainOf(IntVar variable) => _statement[variable.Var];

    [GeneratedRegex("[^A-Za-z0-9_]+")]
    private static partial Regex Unsafe();

    // The writer's own names and FlatZinc's keywords are not free.
    [GeneratedRegex("^(?!([xb][0-9_]+|ann|annotation|any|array|bool|case|constraint|diff|div|else|elseif|endif|enum"
        + "|false|float|function|if|in|include|infinity|int|intersect|let|list|maximize|minimize|mod|not|of|op|opt"
        + "|output|par|predicate|record|satisfy|set|solve|string|subset|superset|symdiff|test|then|true|tuple|type"
        + "|union|var|where|xor)$)[A-Za-z]")]
    private static partial Regex Identifier();
}
