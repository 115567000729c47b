namespace Tailcut;

/// <summary>The interval of a mean.</summary>
internal static class Student
{
    /// <summary>Half the width of a 95 % interval for the mean of independent values; null for just one.</summary>
    public static double? Margin(double[] values)
    {
        int freedom = values.Length - 1;
        if (freedom == 0)
        {
            return null;
        }

        double mean = values.Average();
        return Quantile(freedom) * Math.Sqrt(values.Sum(one => (one - mean) * (one - mean)) / freedom / values.Length);
    }

    /// <summary>The 97.5 % quantile: exact for one and two degrees of freedom, and within 1 % above.</summary>
    public static double Quantile(int freedom) =>
        freedom switch { 1 => 12.706, 2 => 4.303, _ => 1.96 + 2.4 / (freedom - 1.04) };
}
