import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, type BrowserContextOptions, chromium } from "playwright-core";

/** Gives the tests of a block a browser. Each fails if its page logs an error or fetches anything but from its own server. */
export function useBrowser() {
  let browser: Browser;
  let faults: string[] = [];
  beforeAll(async () => {
    const executablePath = process.env
      .PATH!.split(delimiter)
      .map((folder) => join(folder, "chromium"))
      .find(existsSync);
    browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"], timeout: 170_000 });
  }, 180_000);
  afterAll(() => browser.close());
  afterEach(async () => {
    await Promise.all(browser.contexts().map((context) => context.close()));
    const seen = faults;
    faults = [];
    expect(seen).toEqual([]);
  });

  return async (file: string, options: BrowserContextOptions = {}) => {
    const offline = !file.startsWith("http:");
    const page = await browser.newPage({ viewport: { width: 1280, height: 900 }, offline, ...options });
    const url = offline ? pathToFileURL(file).href : file;
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on(
      "request",
      (request) =>
        !request.url().startsWith(offline ? url : `${new URL(url).origin}/`) && faults.push(`fetched ${request.url()}`),
    );
    await page.goto(url);
    return page;
  };
}
