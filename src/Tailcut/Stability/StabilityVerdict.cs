namespace Tailcut;

/// <summary>What an input's runs say about its chance of success, from the worst to the best.</summary>
internal enum StabilityVerdict
{
    /// <summary>Hardly any seed succeeds, and most fail by themselves.</summary>
    Broken,

    /// <summary>Hardly any seed ends before the cutoff, or those that do come close to it.</summary>
    TooSlow,

    /// <summary>Some seeds succeed and some do not.</summary>
    Flaky,

    /// <summary>There are too few runs to tell.</summary>
    Undecided,

    /// <summary>Nearly every seed succeeds.</summary>
    Stable,
}
