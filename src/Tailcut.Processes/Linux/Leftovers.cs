using static Tailcut.Processes.Linux.ProcFs;

namespace Tailcut.Processes.Linux;

/// <summary>Says how long to wait for the processes that a program leaves behind when it exits.</summary>
/// <param name="streams">What /proc calls the program's standard input, output and error.</param>
internal sealed class Leftovers(string[] streams)
{
    /// <summary>For any process at all.</summary>
    public const double Shortest = 0.1;

    // For one that holds the output open, which is most often a daemon that will never write to it.
    private const double ForAWriter = 0.5;

    // For one that reads a pipe, such as tee, and so may still be passing the program's output on.
    private const double ForAFilter = 10;

    /// <summary>In seconds from the exit, going by the processes that are left now.</summary>
    public double Patience() => DescendantsOf(Self).Select(PatienceWith).Append(Shortest).Max();

    private double PatienceWith(int id) =>
        LinkOf($"/proc/{id}/fd/0") is var input && input.StartsWith("pipe:", StringComparison.Ordinal)
            && input != streams[0] ? ForAFilter
        : IsOutput($"/proc/{id}/fd/1") || IsOutput($"/proc/{id}/fd/2") ? ForAWriter
        : Shortest;

    private bool IsOutput(string descriptor) => streams.AsSpan(1).Contains(LinkOf(descriptor));
}
