using Hawkline.Numerics;

namespace Hawkline.Estimation.Branching.Nphc;

/// <summary>
/// Half of ‖C(R) − Ĉ‖² / ‖Ĉ‖² + ‖K(R) − K̂‖² / ‖K̂‖², which is (16) of Achab et al. up to a constant, with its gradient and the product of
/// its Hessian with a direction. Each costs a dozen products of d × d matrices, where the Hessian itself has d⁴ entries.
/// </summary>
/// <remarks>
/// With ∘ the product entry by entry: W = R diag(Λ), C = W Rᵀ, P = R ∘ R, M = R ∘ (C − W), and Kᵀ = P C + 2 M Rᵀ.
/// A name that starts with "d" is a derivative along the direction, and one that ends in "Bar" is the loss's derivative in that matrix.
/// </remarks>
internal sealed class CumulantLoss
{
    private readonly SquareMatrix _rates,
        _covariance,
        _skewness;
    private readonly SquareMatrix _r,
        _rT,
        _w,
        _c,
        _p,
        _m,
        _cLess2W,
        _cError,
        _kError;
    private readonly SquareMatrix _dRT,
        _dW,
        _dC,
        _dP,
        _dM,
        _dK;
    private readonly Adjoints _bars,
        _dBars;
    private readonly VectorWidth _width;
    private double _cWeight,
        _kWeight;

    public CumulantLoss(int types, VectorWidth width)
    {
        (Types, _width) = (types, width);
        (_rates, _covariance, _skewness) = (New(), New(), New());
        (_r, _rT, _w, _c, _p, _m, _cLess2W, _cError, _kError) = (New(), New(), New(), New(), New(), New(), New(), New(), New());
        (_dRT, _dW, _dC, _dP, _dM, _dK) = (New(), New(), New(), New(), New(), New());
        (_bars, _dBars) = (new Adjoints(New(), New(), New(), New()), new Adjoints(New(), New(), New(), New()));
    }

    public int Types { get; }

    public SquareMatrix New() => new(Types, _width);

    /// <summary>Sets the cumulants to match.</summary>
    public void Match(Cumulants cumulants)
    {
        Cumulants plain = cumulants.WithoutUnit();
        _rates.Fill((_, source) => plain.Mean[source]);
        _covariance.Fill((i, j) => plain.Covariance[i, j]);
        _skewness.Fill((i, j) => plain.Skewness[j, i]);

        // The floor is for data with no variance at all, such as a clock's ticks.
        (_cWeight, _kWeight) = (1 / Math.Max(1e-12, _covariance.Dot(_covariance)), 1 / Math.Max(1e-12, _skewness.Dot(_skewness)));
    }

    /// <summary>Moves to a point, and returns the loss there.</summary>
    public double At(SquareMatrix point)
    {
        _rT.SetTranspose(_r.Set(point));
        _c.Clear().AddProduct(1, _w.Clear().AddEach(1, _r, _rates), _rT);
        _p.Clear().AddEach(1, _r, _r);
        _m.Clear().AddEach(1, _r, _c).AddEach(-1, _r, _w);
        _cLess2W.Set(_c).Add(-2, _w);
        _cError.Set(_c).Add(-1, _covariance);
        _kError.Clear().AddProduct(1, _p, _c).AddProduct(2, _m, _rT).Add(-1, _skewness);
        return ((_cWeight * _cError.Dot(_cError)) + (_kWeight * _kError.Dot(_kError))) / 2;
    }

    /// <summary>The gradient at the latest point.</summary>
    public void Gradient(SquareMatrix result) => PullBack(_cError, _kError, _bars, result);

    /// <summary>The Hessian times a direction, after <see cref="Gradient"/>. If not whole, only its Gauss-Newton part.</summary>
    public void Curve(SquareMatrix direction, bool whole, SquareMatrix result)
    {
        _dRT.SetTranspose(direction);
        _dC.SetTranspose(_dK.Clear().AddProduct(1, _w, _dRT)).Add(1, _dK);
        _dP.Clear().AddEach(2, _r, direction);
        _dM.Clear().AddEach(1, direction, _cLess2W).AddEach(1, _r, _dC);
        _dK.Clear().AddProduct(1, _p, _dC).AddProduct(1, _dP, _c).AddProduct(2, _m, _dRT).AddProduct(2, _dM, _rT);
        PullBack(_dC, _dK, _dBars, result);
        if (!whole)
        {
            return;
        }

        // The derivative of PullBack in the point, with the errors held.
        (SquareMatrix mBar, SquareMatrix pBar, SquareMatrix cBar, SquareMatrix both) = _dBars;
        _dW.Clear().AddEach(1, direction, _rates);
        mBar.Clear().AddProduct(2 * _kWeight, _kError, direction);
        pBar.Clear().AddProduct(_kWeight, _kError, _dC);
        cBar.Clear().AddCrossProduct(_kWeight, _dP, _kError).AddEach(1, mBar, _r).AddEach(1, _bars.M, direction);
        result.AddCrossProduct(2 * _kWeight, _kError, _dM).AddEach(2, pBar, _r).AddEach(2, _bars.P, direction);
        result.AddEach(1, mBar, _cLess2W).AddEach(1, _bars.M, _dC).AddEach(-2, _bars.M, _dW);
        result.AddProduct(1, both.SetTranspose(cBar).Add(1, cBar), _w).AddProduct(1, _bars.BothC, _dW);
    }

    /// <summary>One over the diagonal of the Gauss-Newton matrix at the latest point, roughly, from fixed errors of random sign.</summary>
    public void InverseDiagonal(SquareMatrix result)
    {
        const int probes = 16;
        var random = new RandomStream(0);
        result.Clear();
        for (int probe = 0; probe < probes; probe++)
        {
            _dC.Fill((_, _) => ((2 * random.Next(2)) - 1) / Math.Sqrt(_cWeight));
            _dK.Fill((_, _) => ((2 * random.Next(2)) - 1) / Math.Sqrt(_kWeight));
            PullBack(_dC, _dK, _dBars, _dP);
            result.AddEach(1.0 / probes, _dP, _dP);
        }

        result.Fill((i, j) => 1 / Math.Max(result[i, j], 1e-30));
    }

    /// <summary>The transposed Jacobian of (C, Kᵀ) times the weighted errors.</summary>
    private void PullBack(SquareMatrix cError, SquareMatrix kError, Adjoints bars, SquareMatrix result)
    {
        (SquareMatrix mBar, SquareMatrix pBar, SquareMatrix cBar, SquareMatrix both) = bars;
        mBar.Clear().AddProduct(2 * _kWeight, kError, _r);
        pBar.Clear().AddProduct(_kWeight, kError, _c);
        cBar.Clear().Add(_cWeight, cError).AddCrossProduct(_kWeight, _p, kError).AddEach(1, mBar, _r);
        result.Clear().AddCrossProduct(2 * _kWeight, kError, _m).AddEach(2, pBar, _r).AddEach(1, mBar, _cLess2W);
        result.AddProduct(1, both.SetTranspose(cBar).Add(1, cBar), _w);
    }

    /// <summary>The loss's derivatives in M, P and C, and the last plus its transpose.</summary>
    private sealed record Adjoints(SquareMatrix M, SquareMatrix P, SquareMatrix C, SquareMatrix BothC);
}
