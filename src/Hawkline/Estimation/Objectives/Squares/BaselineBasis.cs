using System.Numerics;
using Hawkline.Events;
using Hawkline.Models.Baselines;

namespace Hawkline.Estimation.Objectives.Squares;

/// <summary>
/// The basis functions of time that span a baseline and its derivatives: an indicator for each rate, or else 1, cos, sin, t cos and t sin,
/// with t counted from the middle of the data. A line is the case of frequency zero, and must not fall below zero in a window.
/// </summary>
internal sealed class BaselineBasis
{
    private const int SmoothSize = 5;

    public BaselineBasis(BaselinePieces pieces, Baseline baseline)
    {
        (Pieces, IsSmooth) = (pieces, baseline is CosineBaseline or LinearBaseline);
        double middle = pieces.Middle;
        switch (baseline)
        {
            case CosineBaseline cosine:
                Frequency = cosine.Frequency;
                (double sin, double cos) = Math.SinCos((Frequency * middle) + cosine.Phase);
                (double x, double y) = (cosine.Amplitude * cos, -cosine.Amplitude * sin);
                Coefficients = [cosine.Floor + cosine.Amplitude, x, y, 0, 0];
                Jacobian =
                [
                    [(0, 1)],
                    [(0, 1), (1, cos), (2, -sin)],
                    [(1, y * middle), (2, -x * middle), (3, y), (4, -x)],
                    [(1, y), (2, -x)],
                ];
                break;
            case LinearBaseline line:
                Coefficients = [line.Intercept + (line.Slope * middle), 0, 0, line.Slope, 0];
                Jacobian =
                [
                    [(0, 1)],
                    [(0, middle), (3, 1)],
                ];
                break;
            default:
                Coefficients = [.. baseline.ParameterValues];
                Jacobian = [.. Coefficients.Select((_, label) => new[] { (label, 1.0) })];
                break;
        }
    }

    public BaselinePieces Pieces { get; }

    public bool IsSmooth { get; }

    public double Frequency { get; }

    public int Size => Coefficients.Length;

    /// <summary>The baseline's coefficients in the basis.</summary>
    public double[] Coefficients { get; }

    /// <summary>For each of the baseline's parameters, the nonzero derivatives of the coefficients.</summary>
    public (int Index, double Scale)[][] Jacobian { get; }

    /// <summary>The <see cref="Wave"/> at a time in an episode.</summary>
    public Wave At(int episode, double time) =>
        IsSmooth ? Wave.At(Frequency, Pieces.Origins[episode] - Pieces.Middle + time) : new Wave(1, 0, 0);

    /// <summary>Adds scale × each basis function's value, or integral, given as a wave within a piece of this label.</summary>
    public void Add(Span<double> sums, int label, double scale, Wave wave)
    {
        sums[label] += scale * wave.Constant;
        if (IsSmooth)
        {
            sums[1] += scale * wave.Phasor.Real;
            sums[2] += scale * wave.Phasor.Imaginary;
            sums[3] += scale * wave.TimePhasor.Real;
            sums[4] += scale * wave.TimePhasor.Imaginary;
        }
    }

    /// <summary>The baseline's value, or integral, from a wave within a piece of this label.</summary>
    public double Rate(int label, Wave wave) =>
        (Coefficients[label] * wave.Constant)
        + (
            IsSmooth
                ? (Coefficients[1] * wave.Phasor.Real)
                    + (Coefficients[2] * wave.Phasor.Imaginary)
                    + (Coefficients[3] * wave.TimePhasor.Real)
                : 0
        );

    /// <summary>The integrals over the observed time of the products of two functions. Those that are left out are zero.</summary>
    public IEnumerable<(int Row, int Column, double Integral)> Products()
    {
        if (!IsSmooth)
        {
            return Pieces.Durations.Select((duration, label) => (label, label, duration));
        }

        // Each basis function is the real part of factor × t^power × exp(i × harmonic × ωt).
        (Complex Factor, int Power, int Harmonic)[] forms =
        [
            (1, 0, 0),
            (1, 0, 1),
            (-Complex.ImaginaryOne, 0, 1),
            (1, 1, 1),
            (-Complex.ImaginaryOne, 1, 1),
        ];
        Complex[][] moments = [Moments(0), Moments(Frequency), Moments(2 * Frequency)];
        return Enumerable
            .Range(0, SmoothSize * SmoothSize)
            .Select(cell =>
            {
                (int row, int column) = Math.DivRem(cell, SmoothSize);
                ((Complex Factor, int Power, int Harmonic) high, (Complex Factor, int Power, int Harmonic) low) = (
                    forms[Math.Max(row, column)],
                    forms[Math.Min(row, column)]
                );
                Complex sum = low.Factor * moments[high.Harmonic + low.Harmonic][high.Power + low.Power],
                    difference = Complex.Conjugate(low.Factor) * moments[high.Harmonic - low.Harmonic][high.Power + low.Power];
                return (row, column, (high.Factor * (sum + difference)).Real / 2);
            });
    }

    /// <summary>The integrals of exp(iνt) times 1, t and t² over the observed time.</summary>
    private Complex[] Moments(double frequency)
    {
        var sums = new Complex[3];
        for (int episode = 0; episode < Pieces.Of.Length; episode++)
        {
            foreach ((Interval span, _) in Pieces.Of[episode])
            {
                double half = (span.To - span.From) / 2,
                    centre = Pieces.Origins[episode] - Pieces.Middle + span.From + half,
                    x = frequency * half,
                    square = x * x;

                // The means of cos xy, y sin xy and y² cos xy over −1 < y < 1.
                bool small = Math.Abs(x) < 0.02;
                double even = small ? 1 - (square / 6 * (1 - (square / 20))) : Math.Sin(x) / x,
                    odd = small ? x / 3 * (1 - (square / 10 * (1 - (square / 28)))) : (even - Math.Cos(x)) / x,
                    second = small ? (1.0 / 3) - (square / 10) + (square * square / 168) : even - (2 * odd / x);
                Complex phasor = Complex.FromPolarCoordinates(2 * half, frequency * centre),
                    first = new(0, half * odd);
                sums[0] += phasor * even;
                sums[1] += phasor * ((centre * even) + first);
                sums[2] += phasor * ((centre * centre * even) + (2 * centre * first) + (half * half * second));
            }
        }

        return sums;
    }
}
