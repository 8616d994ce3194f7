using MathNet.Numerics;

namespace LatticeNotebooks;

/// <summary>
/// Pr(Σζᵢuᵢ &lt; c), where uᵢ = ln(1 + ρλᵢ) and λ₁ ≤ … ≤ λₙ have the complex Wishart density ∝ ∏λᵢᵃe^(−λᵢ)·∏(λᵢ − λⱼ)².
/// The largest eigenvalue is integrated in closed form and the others by nested quadrature in u.
/// Every sum has positive terms only, so the smallest probabilities keep their relative precision.
/// </summary>
internal sealed class WishartIntegral
{
    private const double Tolerance = 1e-6;

    private readonly double[] weights;
    private readonly double[] weightsFrom;
    private readonly int excess;
    private readonly double rho;
    private readonly double logExcessFactorial;
    private readonly double largestGain;
    private readonly double[] eigenvalues;
    private readonly double[] polynomial;
    private readonly double[] poisson;
    private readonly double[] gammaTails;

    /// <summary>The integral for the n weights ζ, a = |N − M| and ρ.</summary>
    public WishartIntegral(double[] weights, int excess, double rho)
    {
        (this.weights, this.excess, this.rho) = (weights, excess, rho);
        int n = weights.Length;
        weightsFrom = [.. Enumerable.Range(0, n).Select(i => weights.Skip(i).Sum())];
        logExcessFactorial = SpecialFunctions.FactorialLn(excess);

        // The largest singular value passes √M + √N + t with probability below e^(−t²).
        largestGain = NearZero.LogOnePlus(rho * Math.Pow(Math.Sqrt(n) + Math.Sqrt(n + excess) + 4.5, 2));
        eigenvalues = new double[n];
        polynomial = new double[2 * n - 1];
        poisson = new double[excess + 1];
        gammaTails = new double[excess + polynomial.Length];
    }

    public double ProbabilityBelow(double budget)
    {
        if (budget >= weightsFrom[0] * largestGain)
        {
            return 1;
        }

        double normaliser = 1;
        for (int i = 0; i < weights.Length; i++)
        {
            normaliser *= SpecialFunctions.Factorial(i) * SpecialFunctions.FallingFactorial(excess + i, i);
        }

        return From(0, 0, budget) / normaliser;
    }

    // The integral over the eigenvalues from this one on, each at least the one before, within what is left of the budget.
    private double From(int index, double leastGain, double budget)
    {
        double mostGain = weightsFrom[index] > 0 ? Math.Min(largestGain, budget / weightsFrom[index]) : largestGain;
        if (mostGain <= leastGain)
        {
            return 0;
        }

        return index == weights.Length - 1
            ? OverLargest(NearZero.ExpMinusOne(mostGain - leastGain) * (1 / rho + (index > 0 ? eigenvalues[index - 1] : 0)))
            : ByQuadrature(index, leastGain, mostGain, budget);
    }

    private double ByQuadrature(int index, double leastGain, double mostGain, double budget)
    {
        // A much smaller weight further on starts to bind only in a sliver at the top, which the nodes would step over.
        Span<double> breakpoints = stackalloc double[weights.Length + 1];
        int count = 0;
        breakpoints[count++] = leastGain;
        for (int later = index + 1; later < weights.Length; later++)
        {
            double binds = (budget - weightsFrom[later] * largestGain) / (weightsFrom[index] - weightsFrom[later]);
            if (binds > Math.Max(breakpoints[count - 1], mostGain - (mostGain - leastGain) / 4) && binds < mostGain)
            {
                breakpoints[count++] = binds;
            }
        }

        breakpoints[count++] = mostGain;
        return AdaptiveQuadrature.Integrate(Integrand, breakpoints[..count], Tolerance);

        double Integrand(double gain)
        {
            double eigenvalue = eigenvalues[index] = NearZero.ExpMinusOne(gain) / rho;
            double density = (1 / rho + eigenvalue) * Math.Exp((excess > 0 ? excess * Math.Log(eigenvalue) : 0) - eigenvalue - logExcessFactorial);
            for (int j = 0; j < index; j++)
            {
                density *= (eigenvalue - eigenvalues[j]) * (eigenvalue - eigenvalues[j]);
            }

            return density > 0 ? density * From(index + 1, gain, budget - weights[index] * gain) : 0;
        }
    }

    // With λₙ = x + t above the eigenvalue x before it, the density is e^(−t) times a polynomial in t with positive coefficients.
    private double OverLargest(double width)
    {
        int others = weights.Length - 1;
        double x = others > 0 ? eigenvalues[others - 1] : 0;
        Array.Clear(polynomial);
        polynomial[0] = 1;
        for (int degree = 1; degree <= 2 * others; degree++)
        {
            double gap = x - eigenvalues[(degree - 1) / 2];
            for (int j = degree; j > 0; j--)
            {
                polynomial[j] = polynomial[j] * gap + polynomial[j - 1];
            }

            polynomial[0] *= gap;
        }

        FillPoisson(poisson, x);
        FillGammaTails(width);
        double sum = 0;
        for (int k = 0; k <= excess; k++)
        {
            double factor = poisson[excess - k];
            for (int j = 0; j < polynomial.Length; j++)
            {
                sum += factor * polynomial[j] * gammaTails[k + j];
                factor *= k + j + 1;
            }
        }

        return sum;
    }

    // Entry k becomes ∫₀ʷ tᵏe^(−t)/k! dt, which is the chance that a Poisson count of mean w exceeds k.
    private void FillGammaTails(double width)
    {
        FillPoisson(gammaTails, width);
        double tail = 0;
        if (width > gammaTails.Length)
        {
            tail = 1 - gammaTails.Sum();
        }
        else
        {
            double term = gammaTails[^1];
            for (int k = gammaTails.Length; term > 1e-15 * tail; k++)
            {
                term *= width / k;
                tail += term;
            }
        }

        for (int k = gammaTails.Length - 1; k >= 0; k--)
        {
            (gammaTails[k], tail) = (tail, tail + gammaTails[k]);
        }
    }

    private static void FillPoisson(double[] probabilities, double mean)
    {
        probabilities[0] = Math.Exp(-mean);
        for (int k = 1; k < probabilities.Length; k++)
        {
            probabilities[k] = probabilities[k - 1] * (mean / k);
        }
    }
}
