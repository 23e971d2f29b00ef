using Hawkline.Reports.Charts;

namespace Hawkline.Reports.Drawing;

/// <summary>A figure as SVG, and the numbers that it shows as CSV.</summary>
internal sealed record DrawnFigure(string Svg, string Csv)
{
    /// <summary>Rows of numbers in a figure at its finest.</summary>
    public const int Finest = 6000;

    public static DrawnFigure Of(Figure figure, int rows = Finest)
    {
        Plot[] plots = Plot.Of(figure, rows);
        return new DrawnFigure(FigurePainter.Draw(figure, plots, figure.Name), FigureNumbers.Csv(figure, plots));
    }

    public static DrawnFigure[] All(IEnumerable<Figure> figures, CancellationToken cancellation) =>
        [
            .. figures.Select(figure =>
            {
                cancellation.ThrowIfCancellationRequested();
                return Of(figure);
            }),
        ];
}
