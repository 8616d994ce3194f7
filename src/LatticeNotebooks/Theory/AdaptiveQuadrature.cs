using MathNet.Numerics.Integration;

namespace LatticeNotebooks;

/// <summary>
/// Gauss-Kronrod quadrature of a positive function to a relative tolerance, however small the integral.
/// It always splits the worst piece and takes known breakpoints, neither of which MathNet's recursive driver does.
/// </summary>
internal static class AdaptiveQuadrature
{
    private const int MostPieces = 200;

    // Below this, products inside an integrand are subnormal and have no relative precision to converge to.
    private const double Negligible = 1e-300;

    private static readonly GaussKronrodRule Rule = new(21);

    /// <summary>The integral from the first breakpoint to the last. The tolerance bounds the error of the embedded Gauss rule; the result's is far smaller.</summary>
    public static double Integrate(Func<double, double> function, ReadOnlySpan<double> breakpoints, double tolerance)
    {
        Span<Piece> pieces = stackalloc Piece[MostPieces];
        int count = breakpoints.Length - 1;
        for (int i = 0; i < count; i++)
        {
            pieces[i] = Measure(function, breakpoints[i], breakpoints[i + 1]);
        }

        for (; count < MostPieces; count++)
        {
            double sum = 0, error = 0;
            int worst = 0;
            for (int i = 0; i < count; i++)
            {
                sum += pieces[i].Value;
                error += pieces[i].Error;
                worst = pieces[i].Error > pieces[worst].Error ? i : worst;
            }

            if (error <= tolerance * sum + Negligible)
            {
                return sum;
            }

            var (from, to, _, _) = pieces[worst];
            pieces[worst] = Measure(function, from, (from + to) / 2);
            pieces[count] = Measure(function, (from + to) / 2, to);
        }

        throw new LimitExceededException("The quadrature did not converge for these parameters. Simulate.Outage estimates the same probability.");
    }

    private static Piece Measure(Func<double, double> function, double from, double to)
    {
        double middle = (from + to) / 2, half = (to - from) / 2;
        double kronrod = Rule.KronrodWeights[0] * function(middle), gauss = 0;
        for (int i = 1; i < Rule.KronrodAbscissas.Length; i++)
        {
            double offset = half * Rule.KronrodAbscissas[i];
            double pair = function(middle - offset) + function(middle + offset);
            kronrod += Rule.KronrodWeights[i] * pair;
            gauss += i % 2 == 1 ? Rule.GaussWeights[i / 2] * pair : 0;
        }

        return new Piece(from, to, half * kronrod, half * Math.Abs(kronrod - gauss));
    }

    private readonly record struct Piece(double From, double To, double Value, double Error);
}
