namespace LatticeNotebooks;

/// <summary>ln(1 + x) and eˣ − 1 to full relative precision. The framework's <c>LogP1</c> and <c>ExpM1</c> lose it near zero.</summary>
internal static class NearZero
{
    public static double LogOnePlus(double x)
    {
        double sum = 1 + x;
        return sum == 1 ? x : x > 1 ? Math.Log(sum) : Math.Log(sum) * x / (sum - 1);
    }

    public static double ExpMinusOne(double x)
    {
        double power = Math.Exp(x);
        return power == 1 ? x : Math.Abs(x) > 0.25 ? power - 1 : (power - 1) * x / Math.Log(power);
    }
}
