#!/usr/bin/env node
// How long the report of 100,000 workloads takes to open, and to redraw for one step of zooming or panning.
// The times are the CPU time of the page's thread, in headless Chromium without a GPU.
// Usage: node tools/benchmarks/report-page.js [CHROMIUM]
const { mkdtempSync, rmSync, statSync } = require("node:fs");
const { tmpdir } = require("node:os");
const { join } = require("node:path");
const { pathToFileURL } = require("node:url");
const { writeCapture } = require("@vkstrata/protocol");
const { writeReport } = require("@vkstrata/viewer");
const { chromium } = require("playwright-core");
const { sampleCapture } = require("./sample-capture");

const FRAMES = 2084;
const STEPS = 30;

/** @param {string} folder @param {import("playwright-core").Page} page */
async function measure(folder, page) {
  const [capture, out] = [join(folder, "game.vkstrata"), join(folder, "report.html")];
  await writeCapture(capture, sampleCapture(FRAMES));
  await writeReport([capture], { out });
  console.log(`The page is ${(statSync(out).size / 1e6).toFixed(1)} MB.`);

  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  const busyMs = async () => {
    await page.evaluate("new Promise(requestAnimationFrame)");
    const { metrics } = await session.send("Performance.getMetrics");
    return 1000 * (metrics.find(({ name }) => name === "TaskDuration")?.value ?? NaN);
  };
  /** @param {string} action @param {number} count @param {() => Promise<unknown>} step */
  const time = async (action, count, step) => {
    const before = await busyMs();
    for (let done = 0; done < count; done++) await step().then(busyMs);
    return { action, milliseconds: Number((((await busyMs()) - before) / count).toFixed(1)) };
  };

  const canvas = page.locator("#timeline canvas");
  const rows = [await time("open", 1, () => page.goto(pathToFileURL(out).href))];
  await canvas.focus();
  rows.push(await time("pan at one frame", STEPS, () => page.keyboard.press("a")));
  rows.push(await time("zoom out", 15, () => page.keyboard.press("s")));
  let presses = 0;
  rows.push(await time("pan at the whole run", STEPS, () => page.keyboard.press(presses++ % 2 === 0 ? "d" : "a")));
  rows.push(await time("search", 1, () => page.getByLabel("Search the timeline").fill("Shadows")));
  console.table(rows);
}

async function main() {
  const folder = mkdtempSync(join(tmpdir(), "vkstrata-bench-"));
  const browser = await chromium.launch({
    executablePath: process.argv[2] ?? "/usr/bin/chromium",
    args: ["--disable-gpu"],
  });
  try {
    await measure(folder, await browser.newPage({ viewport: { width: 1280, height: 900 } }));
  } finally {
    await browser.close();
    rmSync(folder, { recursive: true });
  }
}

void main();
