using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Complex = System.Numerics.Complex;

namespace LatticeNotebooks.Tests;

public class ChannelTests
{
    [Theory]
    [InlineData("rayleigh", 1, 1)]
    [InlineData("rayleigh", 2, 3)]
    [InlineData("rayleigh", 4, 2)]
    [InlineData("awgn", 3, 3)]
    [InlineData("rician", 2, 2)]
    [InlineData("correlated", 3, 2)]
    public void TheMeasuredSnrIsTheNominalOne(string kind, int transmit, int receive)
    {
        Channel channel = kind switch
        {
            "awgn" => new AwgnChannel(receive),
            "rician" => new RicianChannel(receive, 3),
            "correlated" => CorrelatedChannel.Exponential(transmit, receive, 0.7, -0.4),
            _ => new RayleighChannel(receive),
        };
        var snr = Snr.FromDecibels(13);
        foreach (SpaceTimeCode code in new SpaceTimeCode[] { LastCode.BuiltIn(transmit, 1), QamCode.Uncoded(transmit, 16) })
        {
            var link = new Link(code, channel);
            var parts = Enumerable.Range(0, 4000).Select(index => link.DrawFrame(snr, 1, index))
                .Select(frame => (Signal: Math.Sqrt(snr.Rho(transmit)) * frame.Channel * frame.Sent, frame.Received)).ToList();
            Links.AssertMean(Math.Pow(10, 1.3), parts.Select(part => Math.Pow(part.Signal.FrobeniusNorm(), 2) / receive));
            Links.AssertMean(1, parts.Select(part => Math.Pow((part.Received - part.Signal).FrobeniusNorm(), 2) / receive));
        }
    }

    [Fact]
    public void SnrConventionsConvert()
    {
        Assert.Equal(21.0206, Snr.FromEsN0(15, transmitAntennas: 4).Decibels, 1e-4);
        Assert.Equal(15, Snr.FromEsN0(15, 4).EsN0Decibels(4), 1e-12);
        Assert.Equal(13.0103, Snr.FromEbN0(10, rate: 2).Decibels, 1e-4);
        Assert.Equal(10, Snr.FromEbN0(10, 2).EbN0Decibels(2), 1e-12);
        Assert.Equal(50, Snr.FromDecibels(20).Rho(2), 1e-12);
        Assert.Equal([10, 12.5, 15], Snr.Range(10, 15, 2.5).Select(snr => snr.Decibels));
    }

    [Fact]
    public void CorrelatedAndRicianChannelsHaveTheirMoments()
    {
        Matrix<Complex>[] correlated = Draws(CorrelatedChannel.Exponential(3, 2, 0.6, -0.5), 3), rician = Draws(new RicianChannel(2, 3), 2);
        Links.AssertMean(0.36, correlated.Select(h => (h[0, 0] * h[0, 2].Conjugate()).Real));
        Links.AssertMean(-0.5, correlated.Select(h => (h[0, 1] * h[1, 1].Conjugate()).Real));
        Links.AssertMean(-0.3, correlated.Select(h => (h[0, 0] * h[1, 1].Conjugate()).Real));
        Links.AssertMean(Math.Sqrt(0.75), rician.Select(h => h[1, 0].Real));
        Links.AssertMean(0.125, rician.Select(h => h[1, 0].Imaginary * h[1, 0].Imaginary));
    }

    [Fact]
    public void GivenMatricesAreDrawnEquallyOften()
    {
        var channel = new MeasuredChannel([.. new Complex[] { 1, 2, 6 }.Select(gain => Matrix<Complex>.Build.Dense(1, 1, gain))]);
        Links.AssertMean(3, Draws(channel, 1).Select(h => h[0, 0].Real));
        Assert.Equal((41 / 3.0, 1), (channel.MeanGain, Math.Round(channel.Normalised().MeanGain, 12)));
    }

    [Fact]
    public void GaussianDrawsHaveTheRightTails()
    {
        const int Draws = 4_000_000;
        var random = new RandomStream(1, Purpose.Noise, 0);
        double[] samples = [.. Enumerable.Range(0, Draws).Select(_ => random.NextGaussian())];
        foreach (double edge in new[] { -3, -2.6, -2, -0.7, 0, 0.1, 1, 2.5, 2.8 })
        {
            double beyond = SpecialFunctions.Erfc(edge) / 2;
            Assert.Equal(beyond, samples.Count(sample => sample > edge) / (double)Draws, 4 * Math.Sqrt(beyond * (1 - beyond) / Draws));
        }
    }

    private static Matrix<Complex>[] Draws(Channel channel, int transmit) => [.. Enumerable.Range(0, 20_000).Select(frame => channel.Draw(transmit, 1, frame))];
}
