namespace Tailcut;

/// <summary>
/// Exponentials and logarithms from the four basic operations, which every machine rounds alike. Those of
/// <see cref="Math"/> come from the platform and differ in the last bit, which would be enough to change a decision.
/// </summary>
internal static class PortableMath
{
    public const double Ln2 = 0.6931471805599453;

    public static double Exp(double x)
    {
        x = Math.Clamp(x, -700, 700);
        double twos = Math.Round(x / Ln2);
        double rest = x - twos * Ln2;
        double sum = 1;
        for (int term = 12; term > 0; term--)
        {
            sum = 1 + sum * (rest / term);
        }

        return Math.ScaleB(sum, (int)twos);
    }

    /// <summary>For a finite number above 0.</summary>
    public static double Log(double x)
    {
        // ln m = 2 artanh((m - 1) / (m + 1)), with m between √½ and √2.
        int twos = Math.ILogB(x * 1.4142135623730951);
        double mantissa = Math.ScaleB(x, -twos);
        double z = (mantissa - 1) / (mantissa + 1);
        double sum = 0;
        for (int odd = 19; odd > 0; odd -= 2)
        {
            sum = 1.0 / odd + sum * z * z;
        }

        return twos * Ln2 + 2 * z * sum;
    }

    public static double Pow(double x, double exponent) => Exp(exponent * Log(x));
}
