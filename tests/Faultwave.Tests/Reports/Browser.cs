using Microsoft.Playwright;

namespace Faultwave.Tests.Reports;

/// <summary>The Chromium on PATH, started once for the tests that need it.</summary>
public sealed class Browser : IAsyncLifetime
{
    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome"];
    private static readonly string[] Quiet =
        ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"];

    private IPlaywright? driver;
    private IBrowser? chromium;

    public ValueTask InitializeAsync() => ValueTask.CompletedTask;

    public async ValueTask DisposeAsync()
    {
        await (chromium?.DisposeAsync() ?? ValueTask.CompletedTask);
        driver?.Dispose();
    }

    /// <summary>Opens a file. Whatever the page logs, throws, asks or requests is added to the complaints.</summary>
    internal async Task<IPage> Open(string path, List<string> complaints, int width = 1280, int height = 720)
    {
        chromium ??= await Start();
        IPage page = await chromium.NewPageAsync(new() { ViewportSize = new() { Width = width, Height = height }, Offline = true });
        string address = new Uri(path).AbsoluteUri;
        page.Console += (_, message) => complaints.Add(message.Text);
        page.PageError += (_, error) => complaints.Add(error);
        page.Dialog += (_, dialog) => complaints.Add($"dialog: {dialog.Message}");
        page.Request += (_, request) => complaints.AddRange(request.Url == address ? [] : [$"request: {request.Url}"]);
        await page.GotoAsync(address);
        return page;
    }

    private async Task<IBrowser> Start()
    {
        string? program = Names.Select(Shell.Find).OfType<string>().FirstOrDefault();
        SharedData.Require(program is not null, "Chromium on PATH");
        string node = Path.Combine(AppContext.BaseDirectory, ".playwright", "node");
        SharedData.Require(
            Directory.Exists(node) && Directory.EnumerateFiles(node, "node*", SearchOption.AllDirectories).Any(), "Playwright's driver in the build");
        driver = await Playwright.CreateAsync();
        return await driver.Chromium.LaunchAsync(new() { ExecutablePath = program, Args = Quiet });
    }
}
