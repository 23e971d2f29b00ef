using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Hawkline.Reports.Charts;
using Hawkline.Reports.Drawing;

namespace Hawkline.Reports.Pages;

/// <summary>A report as one page that needs nothing else. Its policy lets a browser fetch nothing, and run no script but ours.</summary>
internal static class HtmlPage
{
    public const int MostBytes = 1_950_000;

    private const int Coarsest = 700;

    /// <summary>Saves the SVG that is on the page, so that the page need not hold each figure twice.</summary>
    private const string Script =
        "for(const a of document.querySelectorAll('a.svg'))a.href=URL.createObjectURL(new Blob("
        + "[new XMLSerializer().serializeToString(a.closest('figure').querySelector('svg'))],{type:'image/svg+xml'}))";

    private const string Style = """
        body{font:15px/1.5 Helvetica,Arial,sans-serif;color:#222;background:#fff;max-width:960px;margin:2em auto;padding:0 1em}
        h1{font-size:1.6em;line-height:1.25;overflow-wrap:anywhere}
        h2{font-size:1.25em;margin:1.8em 0 .6em;padding-bottom:.2em;border-bottom:1px solid #ccc}
        li{margin:.3em 0}a{color:#0072b2}nav a{margin-right:1.2em;display:inline-block}
        .warning{border-left:4px solid #e69f00;background:#fff8e8;padding:.4em .8em}
        dl{display:grid;grid-template-columns:max-content 1fr;gap:.1em 1.2em;font-size:.9em;background:#f6f7f8;padding:.8em 1em}
        dt{color:#555}dd{margin:0;overflow-wrap:anywhere}
        figure{margin:1.6em 0;break-inside:avoid}svg{display:block;max-width:100%;height:auto}
        figcaption{font-size:.9em;color:#444;margin-top:.3em}figcaption a{margin-left:.5em}
        details{margin:1.2em 0;overflow-x:auto;font-size:.9em}summary{font-weight:bold;cursor:pointer}
        table{border-collapse:collapse;margin-top:.4em;font-variant-numeric:tabular-nums;border-bottom:1px solid #888}
        th,td{padding:.15em .8em;text-align:left}th{border-bottom:1px solid #888}.r{text-align:right;white-space:nowrap}
        tbody tr:nth-child(even){background:#f6f7f8}footer{margin-top:3em;font-size:.8em;color:#666}
        @media print{nav,figcaption a{display:none}}
        """;

    /// <summary>
    /// Where the page would pass its limit, the heaviest figure gives way each time: it is thinned further, then loses its CSV link, and at
    /// last is only named.
    /// </summary>
    public static string Of(Report report, IReadOnlyList<DrawnFigure> finest, CancellationToken cancellation)
    {
        Figure[] figures = [.. report.Figures];
        DrawnFigure[] drawn = [.. finest];
        string[] parts = [.. figures.Select((figure, at) => Html(figure, at, drawn[at].Svg, drawn[at].Csv))];
        int[] sizes = Array.ConvertAll(parts, Encoding.UTF8.GetByteCount);
        int room = MostBytes - Encoding.UTF8.GetByteCount(Assemble(report, Array.ConvertAll(parts, _ => "")));

        void Lighten(Func<int, string> lighter)
        {
            foreach (int at in Enumerable.Range(0, parts.Length).OrderByDescending(at => sizes[at]).TakeWhile(_ => sizes.Sum() > room))
            {
                cancellation.ThrowIfCancellationRequested();
                parts[at] = lighter(at);
                sizes[at] = Encoding.UTF8.GetByteCount(parts[at]);
            }
        }

        foreach (int rows in (int[])[DrawnFigure.Finest / 3, Coarsest])
        {
            Lighten(at =>
            {
                drawn[at] = figures[at].Panels.Any(panel => panel is Chart) ? DrawnFigure.Of(figures[at], rows) : drawn[at];
                return Html(figures[at], at, drawn[at].Svg, drawn[at].Csv);
            });
        }

        Lighten(at => Html(figures[at], at, drawn[at].Svg, csv: null));
        Lighten(at =>
            $"<p>Figure {Number(at + 1)}, {Markup.Escape(figures[at].Title)}, is too large for this page. {OptionName.Plots.Taking("DIR")} "
                + "saves it.</p>"
        );
        return Assemble(report, parts);
    }

    private static string Number(int value) => value.ToString(CultureInfo.InvariantCulture);

    private static string Html(Figure figure, int at, string svg, string? csv) =>
        $"<figure id=\"{figure.Name}\">{svg}<figcaption><b>Figure {Number(at + 1)}. {Markup.Escape(figure.Title.TrimEnd('.'))}.</b> "
        + $"{Markup.Escape(figure.Caption)} <a class=\"svg\" download=\"{figure.Name}.svg\">SVG</a>&nbsp;"
        + (csv is null ? $"({OptionName.Plots.Taking("DIR")} saves its numbers.)" : $"<a download=\"{figure.Name}.csv\" "
        + $"href=\"{Link(csv)}\">CSV</a>")
        + "</figcaption></figure>";

    private static string Link(string csv) =>
        "data:text/csv;charset=utf-8," + Uri.EscapeDataString(csv).Replace("%2C", ",", StringComparison.Ordinal);

    private static string Assemble(Report report, string[] figures)
    {
        static string Each(IEnumerable<string> texts, string open, string close) =>
            string.Concat(texts.Select(text => open + Markup.Escape(text) + close));
        string hash = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(Script)));
        int next = 0;
        return $"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">
            <meta http-equiv="Content-Security-Policy"
             content="default-src 'none';img-src data:;style-src 'unsafe-inline';script-src 'sha256-{hash}'">
            <link rel="icon" href="data:,"><title>{Markup.Escape(report.Title)}</title>
            <style>{Style}</style></head><body>
            <h1>{Markup.Escape(report.Title)}</h1>
            <ul id="findings.list">{Each(report.Findings, "<li>", "</li>")}</ul>
            {Each(report.Warnings, "<p class=\"warning\">", "</p>")}
            {(report.Facts.Count == 0 ? "" : $"<dl>{string.Concat(report.Facts.Select(Fact))}</dl>")}
            <nav>{string.Concat(
                report.Sections.Select((name, at) => $"<a href=\"#section.{Number(at + 1)}\">{Markup.Escape(name)}</a>")
            )}</nav>
            {string.Join('\n', report.Body.Select(part => part.Figure is null ? part.Html : figures[next++]))}
            <footer>Made by Hawkline {typeof(HtmlPage).Assembly.GetName().Version!.ToString(3)}.</footer>
            <script type="module">{Script}</script></body></html>

            """;
    }

    private static string Fact((string Name, string Value) fact) =>
        $"<dt>{Markup.Escape(fact.Name)}</dt><dd>{Markup.Escape(fact.Value)}</dd>";
}
