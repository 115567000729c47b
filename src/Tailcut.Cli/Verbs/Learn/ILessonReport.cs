namespace Tailcut.Cli;

/// <summary>What <c>learn</c> gives out, whatever the method.</summary>
internal interface ILessonReport
{
    void WritePolicy(TextWriter output);

    void WriteText(TextWriter output);

    void WriteJson(Utf8JsonWriter json);

    /// <summary>Warnings and the next step, on standard error.</summary>
    void Advise(string? policyPath);
}
