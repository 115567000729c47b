using System.Globalization;
using System.Text.Json;
using Tailcut.Solvers.Constraints.Stating;

namespace Tailcut.Solvers.Constraints.FlatZinc;

/// <summary>A variable or array that a solution shows.</summary>
/// <param name="Name">As the model calls it.</param>
/// <param name="Vars">One, or an array's in row-major order.</param>
/// <param name="IsBoolean">Whether its values are written as <c>true</c> and <c>false</c>.</param>
/// <param name="Indices">An array's index ranges; null for one variable.</param>
internal sealed record Output(string Name, Var[] Vars, bool IsBoolean, Bounds[]? Indices = null)
{
    /// <summary>Writes its line of a solution, as in <c>x = array1d(1..2, [4, 7]);</c>.</summary>
    public void Write(TextWriter text, Statement statement, ReadOnlySpan<int> values)
    {
        text.Write(Indices is null ? $"{Name} = " : $"{Name} = array{Indices.Length}d({IndexRanges}, [");
        for (int place = 0; place < Vars.Length; place++)
        {
            long value = statement.ValueOf(Vars[place], values);
            text.Write(place == 0 ? "" : ", ");
            text.Write(!IsBoolean ? value.ToString(CultureInfo.InvariantCulture) : value == 1 ? "true" : "false");
        }

        text.Write(Indices is null ? ";\n" : "]);\n");
    }

    /// <summary>Writes it as a property. An array of any dimension is one list.</summary>
    public void Write(Utf8JsonWriter json, Statement statement, ReadOnlySpan<int> values)
    {
        json.WritePropertyName(Name);
        if (Indices is not null)
        {
            json.WriteStartArray();
        }

        foreach (Var variable in Vars)
        {
            if (IsBoolean)
            {
                json.WriteBooleanValue(values[variable.Index] == 1);
            }
            else
            {
                json.WriteNumberValue(statement.ValueOf(variable, values));
            }
        }

        if (Indices is not null)
        {
            json.WriteEndArray();
        }
    }

    private string IndexRanges => string.Join(", ", Indices!.Select(range => $"{range.Low}..{range.High}"));
}
