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

    private readonly double[] _weights;
    private readonly double[] _weightsFrom;
    private readonly int _excess;
    private readonly double _rho;
    private readonly double _logExcessFactorial;
    private readonly double _largestGain;
    private readonly double[] _eigenvalues;
    private readonly double[] _polynomial;
    private readonly double[] _poisson;
    private readonly double[] _gammaTails;

    /// <summary>The integral for the n weights ζ, a = |N − M| and ρ.</summary>
    public WishartIntegral(double[] weights, int excess, double rho)
    {
        (_weights, _excess, _rho) = (weights, excess, rho);
        int n = _weights.Length;
        _weightsFrom = [.. Enumerable.Range(0, n).Select(i => _weights.Skip(i).Sum())];
        _logExcessFactorial = SpecialFunctions.FactorialLn(_excess);

        // The largest singular value passes √M + √N + t with probability below e^(−t²).
        _largestGain = NearZero.LogOnePlus(_rho * Math.Pow(Math.Sqrt(n) + Math.Sqrt(n + _excess) + 4.5, 2));
        _eigenvalues = new double[n];
        _polynomial = new double[2 * n - 1];
        _poisson = new double[_excess + 1];
        _gammaTails = new double[_excess + _polynomial.Length];
    }

    public double ProbabilityBelow(double budget)
    {
        if (budget >= _weightsFrom[0] * _largestGain)
        {
            return 1;
        }

        double normaliser = 1;
        for (int i = 0; i < _weights.Length; i++)
        {
            normaliser *= SpecialFunctions.Factorial(i) * SpecialFunctions.FallingFactorial(_excess + i, i);
        }

        return From(0, 0, budget) / normaliser;
    }

    // The integral over the eigenvalues from this one on, each at least the one before, within what is left of the budget.
    private double From(int index, double leastGain, double budget)
    {
        double mostGain = _weightsFrom[index] > 0 ? Math.Min(_largestGain, budget / _weightsFrom[index]) : _largestGain;
        if (mostGain <= leastGain)
        {
            return 0;
        }

        return index == _weights.Length - 1
            ? OverLargest(NearZero.ExpMinusOne(mostGain - leastGain) * (1 / _rho + (index > 0 ? _eigenvalues[index - 1] : 0)))
            : ByQuadrature(index, leastGain, mostGain, budget);
    }

    private double ByQuadrature(int index, double leastGain, double mostGain, double budget)
    {
        // A much smaller weight further on starts to bind only in a sliver at the top, which the nodes would step over.
        Span<double> breakpoints = stackalloc double[_weights.Length + 1];
        int count = 0;
        breakpoints[count++] = leastGain;
        for (int later = index + 1; later < _weights.Length; later++)
        {
            double binds = (budget - _weightsFrom[later] * _largestGain) / (_weightsFrom[index] - _weightsFrom[later]);
            if (binds > Math.Max(breakpoints[count - 1], mostGain - (mostGain - leastGain) / 4) && binds < mostGain)
            {
                breakpoints[count++] = binds;
            }
        }

        breakpoints[count++] = mostGain;
        return AdaptiveQuadrature.Integrate(Integrand, breakpoints[..count], Tolerance);

        double Integrand(double gain)
        {
            double eigenvalue = _eigenvalues[index] = NearZero.ExpMinusOne(gain) / _rho;
            double density = (1 / _rho + eigenvalue) * Math.Exp((_excess > 0 ? _excess * Math.Log(eigenvalue) : 0) - eigenvalue - _logExcessFactorial);
            for (int j = 0; j < index; j++)
            {
                density *= (eigenvalue - _eigenvalues[j]) * (eigenvalue - _eigenvalues[j]);
            }

            return density > 0 ? density * From(index + 1, gain, budget - _weights[index] * gain) : 0;
        }
    }

    // With λₙ = x + t above the eigenvalue x before it, the density is e^(−t) times a polynomial in t with positive coefficients.
    private double OverLargest(double width)
    {
        int others = _weights.Length - 1;
        double x = others > 0 ? _eigenvalues[others - 1] : 0;
        Array.Clear(_polynomial);
        _polynomial[0] = 1;
        for (int degree = 1; degree <= 2 * others; degree++)
        {
            double gap = x - _eigenvalues[(degree - 1) / 2];
            for (int j = degree; j > 0; j--)
            {
                _polynomial[j] = _polynomial[j] * gap + _polynomial[j - 1];
            }

            _polynomial[0] *= gap;
        }

        FillPoisson(_poisson, x);
        FillGammaTails(width);
        double sum = 0;
        for (int k = 0; k <= _excess; k++)
        {
            double factor = _poisson[_excess - k];
            for (int j = 0; j < _polynomial.Length; j++)
            {
                sum += factor * _polynomial[j] * _gammaTails[k + j];
                factor *= k + j + 1;
            }
        }

        return sum;
    }

    // Entry k becomes ∫₀ʷ tᵏe^(−t)/k! dt, which is the chance that a Poisson count of mean w exceeds k.
    private void FillGammaTails(double width)
    {
        FillPoisson(_gammaTails, width);
        double tail = 0;
        if (width > _gammaTails.Length)
        {
            tail = 1 - _gammaTails.Sum();
        }
        else
        {
            double term = _gammaTails[^1];
            for (int k = _gammaTails.Length; term > 1e-15 * tail; k++)
            {
                term *= width / k;
                tail += term;
            }
        }

        for (int k = _gammaTails.Length - 1; k >= 0; k--)
        {
            (_gammaTails[k], tail) = (tail, tail + _gammaTails[k]);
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
