using System.Text.Json.Nodes;
using OpenQA.Selenium;
using OpenQA.Selenium.Chrome;

namespace Hawkline.Tests.Support;

/// <summary>
/// Headless Chromium for local files, as a class fixture. It starts at the first page, and a test that needs it is skipped where it is
/// missing. Both programs are named by path, so Selenium downloads nothing, and no host name resolves.
/// </summary>
public sealed class Browser : IDisposable
{
    /// <summary>For each figure: its name, its marks that take up room, its labels, and whether both links lead somewhere.</summary>
    private const string Survey = """
        return [...document.querySelectorAll('figure')].map(figure => {
          const svg = figure.querySelector('svg'), box = svg.getBoundingClientRect();
          const inside = part => { const own = part.getBoundingClientRect();
            return own.left >= box.left - 2 && own.right <= box.right + 2 && own.top >= box.top - 2 && own.bottom <= box.bottom + 2; };
          const marks = [...svg.querySelectorAll('g path, path[shape-rendering]')]
            .filter(path => path.getTotalLength() > 0 && path.getAttribute('stroke') != '#ececec');
          const labels = [...svg.querySelectorAll('text')];
          const faults = [box.width < 100 || box.height < 60 ? 'is too small' : '', marks.length ? '' : 'has no marks',
            labels.length > 2 ? '' : 'has no labels', ...labels.filter(text => !inside(text)).map(text => 'cuts off ' + text.textContent),
            figure.querySelector('a.svg').href.startsWith('blob:') ? '' : 'has no link to its SVG'];
          return faults.filter(fault => fault).map(fault => figure.id + ' ' + fault).join('; ');
        });
        """;

    private readonly Scratch _profile = new();
    private ChromeDriver _driver;

    /// <summary>Where the page's links save their files.</summary>
    internal string Downloads => _profile["downloads"];

    internal ChromeDriver Driver => _driver ??= Start();

    /// <summary>Opens a page, and returns its console's errors and warnings, and every address that it asked for beside its own.</summary>
    internal (string[] Errors, string[] Requests) Open(string path)
    {
        ILogs logs = Driver.Manage().Logs;
        Driver.Navigate().GoToUrl("about:blank");
        _ = (logs.GetLog(LogType.Browser), logs.GetLog(LogType.Performance));
        string page = new Uri(path).AbsoluteUri;
        Driver.Navigate().GoToUrl(page);
        return (
            [.. logs.GetLog(LogType.Browser).Where(entry => entry.Level >= LogLevel.Warning).Select(entry => entry.Message)],
            [
                .. logs.GetLog(LogType.Performance)
                    .Select(entry => JsonNode.Parse(entry.Message)["message"])
                    .Where(message => (string)message["method"] == "Network.requestWillBeSent")
                    .Select(message => (string)message["params"]["request"]["url"])
                    .Where(address => address != page && !address.StartsWith("data:", StringComparison.Ordinal)),
            ]
        );
    }

    /// <summary>Asserts all that a report promises, and returns the names of its figures.</summary>
    internal string[] CheckReport(string path)
    {
        (string[] errors, string[] requests) = Open(path);
        Assert.Empty(errors);
        Assert.Empty(requests);
        Assert.InRange(new FileInfo(path).Length, 1, 2_000_000);
        Assert.Single(Driver.FindElements(By.TagName("script")));
        Assert.NotEmpty(Texts("ul li"));
        string[] faults = Strings(Survey);
        Assert.NotEmpty(faults);
        Assert.Equal("", string.Join("; ", faults.Where(fault => fault.Length > 0)));
        return Strings("return [...document.querySelectorAll('figure')].map(figure => figure.id)");
    }

    /// <summary>The text of each element that matches a CSS selector.</summary>
    internal string[] Texts(string selector) =>
        Strings("return [...document.querySelectorAll(arguments[0])].map(each => each.textContent)", selector);

    public void Dispose()
    {
        _driver?.Dispose();
        _profile.Dispose();
    }

    private static string Find(params string[] names) =>
        names
            .SelectMany(name =>
                (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Select(folder => Path.Combine(folder, name))
            )
            .FirstOrDefault(File.Exists);

    private string[] Strings(string script, params object[] arguments) =>
        [.. ((IEnumerable<object>)Driver.ExecuteScript(script, arguments)).Cast<string>()];

    private ChromeDriver Start()
    {
        (string browser, string driver) = (Find("chromium", "chromium-browser"), Find("chromedriver"));
        Assert.SkipWhen(
            browser is null || driver is null,
            "Needs chromium and chromedriver on the PATH: Debian's chromium and chromium-driver."
        );
        var options = new ChromeOptions { BinaryLocation = browser };
        options.AddArguments(
            "--headless",
            "--no-sandbox",
            "--disable-gpu",
            "--disable-dev-shm-usage",
            "--disable-background-networking",
            "--disable-component-update",
            "--no-proxy-server",
            "--host-resolver-rules=MAP * ~NOTFOUND",
            "--window-size=1100,900"
        );
        options.AddUserProfilePreference("download.default_directory", Directory.CreateDirectory(Downloads).FullName);
        options.AddUserProfilePreference("profile.default_content_setting_values.automatic_downloads", 1);
        options.SetLoggingPreference(LogType.Browser, LogLevel.All);
        options.SetLoggingPreference(LogType.Performance, LogLevel.All);
        ChromeDriverService service = ChromeDriverService.CreateDefaultService(Path.GetDirectoryName(driver), Path.GetFileName(driver));
        service.SuppressInitialDiagnosticInformation = true;
        return new ChromeDriver(service, options, TimeSpan.FromMinutes(3));
    }
}
