using System.Globalization;

namespace Tailcut.Cluster;

/// <summary>One process of a worker. Each time that the worker is requeued or replaced, it has a new one.</summary>
/// <param name="Worker">From 0.</param>
/// <param name="Number">From 0, with no gaps.</param>
internal readonly record struct Incarnation(int Worker, int Number)
{
    public static Incarnation? Parse(string name) => name.Split('.') is [var first, var second]
        && int.TryParse(first, NumberStyles.None, CultureInfo.InvariantCulture, out int worker)
        && int.TryParse(second, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
            ? new Incarnation(worker, number)
            : null;

    public override string ToString() => $"{Worker}.{Number}";
}
