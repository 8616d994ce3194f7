using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using Complex = System.Numerics.Complex;

namespace LatticeNotebooks.Plain;

/// <summary>
/// The receiver as the equations have it, one frame at a time on whole matrices. It shares no code with the library's receiver,
/// and is the oracle for it.
/// </summary>
internal static class PlainReceiver
{
    /// <summary>The decision, less the integers that were sent, so that a right one is all zeros.</summary>
    public static PlainDecision Decode(SpaceTimeCode code, Frame frame, LatticeDecoder decoder)
    {
        Matrix<double> generator = code.Generator;
        Vector<double> shift = frame.Dither ?? generator.RowSums() * (Math.Sqrt(((QamCode)code).Order) - 1) / 2;
        double rho = frame.Snr.Rho(code.TransmitAntennas);
        Matrix<double> channel = RealChannel(frame.Channel, code.Length) * Math.Sqrt(rho);
        Vector<double> received = RealVector(frame.Received);

        // MMSE-DFE is the naive receiver on a channel with extra, silent antennas that pull the estimate of x towards zero.
        if (decoder.FrontEnd != FrontEnd.Naive)
        {
            channel = channel.Stack(CreateMatrix.DenseIdentity<double>(channel.ColumnCount) * Math.Sqrt((double)generator.ColumnCount / generator.RowCount));
            received = CreateVector.DenseOfEnumerable(received.Concat(new double[channel.ColumnCount]));
        }

        Matrix<double> basis = channel * generator;
        Matrix<double> change = decoder.Reduction == Reduction.Lll ? Lll(basis) : CreateMatrix.DenseIdentity<double>(basis.ColumnCount);
        QR<double> qr = (basis * change).QR(QRMethod.Thin);
        var search = new PlainSearch(qr.R, qr.Q.TransposeThisAndMultiply(received + channel * shift), decoder.TimeOut);
        double[]? point = decoder switch
        {
            StackDecoder stack => search.Stack(stack.Bias),
            FanoDecoder fano => search.Fano(fano.Bias, fano.Step),
            SphereDecoder => search.Sphere(),
            FixedRadiusSphereDecoder => search.FixedSphere(generator.ColumnCount / 2.0 * (1 + Math.Max(0, Math.Log2(rho)))),
            BabaiDecoder => search.Babai(),
            _ => throw new NotSupportedException(decoder.Name),
        };
        Vector<double> sent = generator.QR().Solve(RealVector(frame.Sent) + shift).PointwiseRound();
        return new PlainDecision(point is null ? null : [.. (change * CreateVector.Dense(point) - sent).Select(value => (long)value)], Math.Min(search.Nodes, decoder.TimeOut));
    }

    private static Vector<double> RealVector(Matrix<Complex> signal) =>
        CreateVector.DenseOfEnumerable(signal.EnumerateColumns().SelectMany(use => use.Select(entry => entry.Real).Concat(use.Select(entry => entry.Imaginary))));

    private static Matrix<double> RealChannel(Matrix<Complex> channel, int length)
    {
        Matrix<double> real = channel.Map(entry => entry.Real), imaginary = channel.Map(entry => entry.Imaginary);
        return CreateMatrix.DenseIdentity<double>(length).KroneckerProduct(real.Append(-imaginary).Stack(imaginary.Append(real)));
    }

    /// <summary>The change of basis of LLL with δ = 3/4, factorising afresh at every step.</summary>
    private static Matrix<double> Lll(Matrix<double> basis)
    {
        Matrix<double> change = CreateMatrix.DenseIdentity<double>(basis.ColumnCount);
        for (int k = 1; k < basis.ColumnCount;)
        {
            Matrix<double> r = (basis * change).QR(QRMethod.Thin).R;
            for (int j = k - 1; j >= 0; j--)
            {
                double multiple = Math.Round(r[j, k] / r[j, j]);
                r.SetColumn(k, r.Column(k) - multiple * r.Column(j));
                change.SetColumn(k, change.Column(k) - multiple * change.Column(j));
            }

            if (r[k, k] * r[k, k] + r[k - 1, k] * r[k - 1, k] >= 0.75 * r[k - 1, k - 1] * r[k - 1, k - 1])
            {
                k++;
                continue;
            }

            Vector<double> earlier = change.Column(k - 1);
            change.SetColumn(k - 1, change.Column(k));
            change.SetColumn(k, earlier);
            k = Math.Max(k - 1, 1);
        }

        return change;
    }
}

/// <param name="Error">Null after a time-out.</param>
/// <param name="Nodes">C.</param>
internal sealed record PlainDecision(long[]? Error, long Nodes);
