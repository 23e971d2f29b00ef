using System.Numerics;
using Hawkline.Events;
using Hawkline.Models.Baselines;

namespace Hawkline.Estimation.Objectives.Squares;

/// <summary>
/// Functions of time of which a baseline and its derivatives are sums: an indicator for each rate, or else 1, cos, sin, t cos and t sin,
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
                Slopes =
                [
                    [(0, 1)],
                    [(0, 1), (1, cos), (2, -sin)],
                    [(1, y * middle), (2, -x * middle), (3, y), (4, -x)],
                    [(1, y), (2, -x)],
                ];
                break;
            case LinearBaseline line:
                Coefficients = [line.Intercept + (line.Slope * middle), 0, 0, line.Slope, 0];
                Slopes =
                [
                    [(0, 1)],
                    [(0, middle), (3, 1)],
                ];
                break;
            default:
                Coefficients = [.. baseline.ParameterValues];
                Slopes = [.. Coefficients.Select((_, label) => new[] { (label, 1.0) })];
                break;
        }
    }

    public BaselinePieces Pieces { get; }

    public bool IsSmooth { get; }

    public double Frequency { get; }

    public int Size => Coefficients.Length;

    /// <summary>The baseline, as a multiple of each function.</summary>
    public double[] Coefficients { get; }

    /// <summary>For each of the baseline's parameters, its derivative as multiples of some of the functions.</summary>
    public (int Index, double Scale)[][] Slopes { get; }

    /// <summary>The wave at an offset in an episode.</summary>
    public Wave At(int episode, double time) =>
        IsSmooth ? Wave.At(Frequency, Pieces.Origins[episode] - Pieces.Middle + time) : new Wave(1, 0, 0);

    /// <summary>Adds each function's part of a wave that lies under one label.</summary>
    public void Add(Span<double> sums, int label, double scale, Wave wave)
    {
        sums[label] += scale * wave.Level;
        if (IsSmooth)
        {
            sums[1] += scale * wave.Turn.Real;
            sums[2] += scale * wave.Turn.Imaginary;
            sums[3] += scale * wave.Ramp.Real;
            sums[4] += scale * wave.Ramp.Imaginary;
        }
    }

    /// <summary>The baseline's part of a wave that lies under one label.</summary>
    public double Rate(int label, Wave wave) =>
        (Coefficients[label] * wave.Level)
        + (
            IsSmooth ? (Coefficients[1] * wave.Turn.Real) + (Coefficients[2] * wave.Turn.Imaginary) + (Coefficients[3] * wave.Ramp.Real) : 0
        );

    /// <summary>The integrals over the observed time of the products of two functions. Those that are left out are zero.</summary>
    public IEnumerable<(int Row, int Column, double Integral)> Products()
    {
        if (!IsSmooth)
        {
            return Pieces.Durations.Select((duration, label) => (label, label, duration));
        }

        // Function b is the real part of factor × t^power × exp(i × turns × ωt).
        (Complex Factor, int Power, int Turns)[] forms =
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
                ((Complex Factor, int Power, int Turns) high, (Complex Factor, int Power, int Turns) low) = (
                    forms[Math.Max(row, column)],
                    forms[Math.Min(row, column)]
                );
                Complex sum = low.Factor * moments[high.Turns + low.Turns][high.Power + low.Power],
                    difference = Complex.Conjugate(low.Factor) * moments[high.Turns - low.Turns][high.Power + low.Power];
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
                Complex turn = Complex.FromPolarCoordinates(2 * half, frequency * centre),
                    first = new(0, half * odd);
                sums[0] += turn * even;
                sums[1] += turn * ((centre * even) + first);
                sums[2] += turn * ((centre * centre * even) + (2 * centre * first) + (half * half * second));
            }
        }

        return sums;
    }
}
