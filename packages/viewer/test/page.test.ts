import { writeFileSync } from "node:fs";
import type { RecordInput } from "@vkstrata/protocol";
import { describeWith } from "@vkstrata/testkit";
import type { Page } from "playwright-core";
import { finding, HANG, timedFrames, times, useCaptures } from "../../analysis/test/support";
import { buildReport, renderPage, type ReportOptions, writeReport } from "../src";
import { useBrowser } from "./browser";

const { path, capture } = useCaptures();

function game(frames: number): RecordInput[] {
  const plans = times(frames, (frame) => ({
    ms: frame === 12 ? 50 : 10,
    gpu: { "World/Shadows": 3, "World/Scene": frame === 12 ? 45 : 5, Post: 1 },
    gpuWaitMs: frame === 12 ? 48 : 8,
    fields: frame === 5 ? { counters: { inputVertices: 300 } } : {},
  }));
  return [
    ...timedFrames(plans),
    finding("VUID-vkCmdFillBuffer-size-00027", { message: "size is too large", frame: 3 }),
    finding("load-then-clear", {
      layer: "best-practice",
      severity: "performance",
      labels: ["Scene"],
      fix: "Clear it on load.",
    }),
  ];
}

/** Waits for an element with this text, or with text that matches. */
const sees = (page: Page, selector: string, hasText: string | RegExp) =>
  page.locator(selector, { hasText }).first().waitFor();
const pixels = (page: Page) =>
  page.locator("#timeline canvas").evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());

describeWith("chromium")("the report in Chromium", () => {
  const open = useBrowser();
  async function reportOf(records: RecordInput[], options: ReportOptions = {}, browserOptions = {}) {
    await writeReport([capture(records)], { ...options, out: path("report.html") });
    return open(path("report.html"), browserOptions);
  }

  test("opens on the verdict, the top findings and the costliest labels, in the system's theme", async () => {
    const page = await reportOf(game(30), {}, { colorScheme: "dark" });
    expect(await page.locator("#overview").innerText()).toMatch(
      /^1 error in the use of Vulkan\s+It runs at 10\.0 ms a frame, GPU-bound/,
    );
    expect(await page.locator(".top-label").first().innerText()).toMatch(/World › Scene\s+6\.33 ms\s+61%/);
    expect(await page.locator(".top-finding").nth(1).innerText()).toContain("which takes 61% of GPU time");

    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    const dark = [await background(), await pixels(page)];
    await page.getByRole("button", { name: "Light theme" }).click();
    await sees(page, "button", "Dark theme");
    expect(await background()).not.toBe(dark[0]);
    expect(await pixels(page)).not.toBe(dark[1]);
  });

  test("the chart and the timeline work by keyboard alone", async () => {
    const page = await reportOf(game(30));
    const press = async (...keys: string[]) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await page.getByRole("slider").focus();
    await press("Home", "ArrowRight", "ArrowRight");
    await sees(page, ".readout", "Frame 2: 10.0 ms · GPU 9.00 ms · CPU 2.00 ms");
    await press("Tab", "Enter");
    await sees(page, ".readout", "Frame 12");
    await press("Tab");
    await page.keyboard.type("post");
    await sees(page, "[role=status]", "60 found");
    await press("Enter");
    await sees(page, ".details", /^Post1\.00 ms/);
    await press("Tab", "Tab", "Tab", "Tab", "ArrowLeft", "f");
    await sees(page, ".details", /^World8\.00 ms/);
    await sees(page, ".span", "12.0 ms");
    await press("ArrowDown", "w");
    await sees(page, ".details", /^Scene5\.00 ms/);
    await sees(page, ".span", "7.50 ms");
    await press("0");
    await sees(page, ".span", "347 ms");
  });

  test("the mouse selects, zooms and pans", async () => {
    const page = await reportOf(game(30));
    await page.locator(".hitch").click();
    const canvas = page.locator("#timeline canvas");
    const { width, height } = (await canvas.boundingBox())!;
    await canvas.click({ position: { x: 172 + (width - 172) / 2, y: height - 14 } });
    await sees(page, ".details", /render pass45\.0 ms.*World › Sceneframe12/);
    await page.keyboard.down("Control");
    await page.mouse.wheel(0, -100);
    await page.keyboard.up("Control");
    await sees(page, ".span", "82.4 ms");
    const box = (await canvas.boundingBox())!;
    await page.mouse.move(box.x + 900, box.y + 10);
    await page.mouse.down();
    await page.mouse.move(box.x + 150, box.y + 10, { steps: 3 });
    await page.mouse.up();
    await sees(page, ".readout", "Frame 16");
  });

  test("counters sort, and findings filter and link to the specification", async () => {
    const page = await reportOf(game(30));
    const firstCells = () => page.locator("tbody td:first-child").allInnerTexts();
    await page.getByRole("button", { name: "GPU time", exact: true }).dblclick();
    await sees(page, "th[aria-sort=ascending]", "GPU time");
    expect(await firstCells()).toEqual(["Post", "World › Shadows", "World › Scene"]);
    await page.getByLabel("Rows").selectOption("frame 5");
    await sees(page, "tbody tr", /^2Postrenderpass11\.00 ms11%300$/);

    expect(await page.getByRole("link", { name: "Open the specification" }).getAttribute("href")).toMatch(
      /vkCmdFillBuffer\.html#VUID-/,
    );
    await page.getByLabel(/^error/).uncheck();
    expect(await page.locator(".finding").allInnerTexts()).toEqual([expect.stringContaining("Clear it on load.")]);
    await page.getByLabel("Filter findings").fill("no such thing");
    await sees(page, "#findings", "No finding matches");
    await page.locator(".top-finding").first().click();
    expect(await page.locator(".finding h3").allInnerTexts()).toEqual(["VUID-vkCmdFillBuffer-size-00027"]);
  });

  test("a process that crashed comes first, with its suspect and its commands' progress", async () => {
    await writeReport([capture(game(3), "fine"), capture([HANG], "hung")], { out: path("report.html") });
    const page = await open(path("report.html"));
    expect(await page.locator("h1").innerText()).toBe("GPU hang in frame 3");
    expect(await page.locator(".suspect").innerText()).toMatch(
      /vkCmdDispatch[^]*"Scene" › "Simulate"\s+groupCountX\s+64/,
    );
    expect(await page.locator(".commands .badge").allInnerTexts()).toEqual(["finished", "begun", "not begun"]);
    await page.getByLabel("Process").selectOption({ index: 1 });
    await sees(page, "h1", "1 error");
    expect(await page.title()).toBe("fine · vkstrata report");
  });

  test("labels stay text", async () => {
    const markup = '</script><!--<script><b id="injected">&amp; $& ${1}';
    const records: RecordInput[] = [
      ...timedFrames(
        times(3, () => ({ ms: 5, gpu: { A: 1 }, fields: { labels: [markup], counters: { [markup]: 1 } } })),
      ),
      finding(markup, { message: markup, labels: [markup], fix: markup }),
      { kind: "crash", verdict: markup, suspects: [{ command: markup }] },
    ];
    await writeReport([capture(records, markup)], { out: path("report.html") });
    const page = await open(path("report.html"));
    for (const selector of [".program", ".top-label .cut", ".message", ".suspect b"]) {
      expect(await page.locator(selector).textContent()).toBe(markup);
    }
    expect(await page.locator("#injected").count()).toBe(0);
  });

  test("at 100,000 workloads, drawing takes a bounded number of steps and search finds them all", async () => {
    const gpu = Object.fromEntries(times(50, (index) => [`World/Pass ${index}`, 0.1]));
    const page = await reportOf(timedFrames(times(2000, () => ({ ms: 6, gpu }))));
    await page.evaluate(() => {
      const { fillRect } = CanvasRenderingContext2D.prototype;
      CanvasRenderingContext2D.prototype.fillRect = function (...box) {
        this.canvas.dataset.fills = `${Number(this.canvas.dataset.fills ?? 0) + 1}`;
        fillRect.apply(this, box);
      };
    });
    await page.getByRole("button", { name: "Show all" }).click();
    await sees(page, ".span", "12.2 s");
    const fills = Number(await page.locator("#timeline canvas").getAttribute("data-fills"));
    expect(fills).toBeGreaterThan(1000);
    expect(fills).toBeLessThan(10_000);
    await page.getByLabel("Search the timeline").fill("render pass");
    await sees(page, "[role=status]", "100,000 found");
    expect(await page.locator(".note").count()).toBe(0);
  });

  test("past its limits it says what it left out", async () => {
    const page = await reportOf(game(30), { limits: { frames: 10, timelineRecords: 60 } });
    expect(await page.locator(".note").innerText()).toMatch(/first 20 frames.*first 120 workloads, calls and frames/);
    expect(await page.getByRole("slider").getAttribute("aria-valuemin")).toBe("20");
  });

  test("a host replaces the model while the page is open, and adds controls", async () => {
    const hostScript =
      'vkstrata.controls.append(Object.assign(document.createElement("button"), { textContent: "</script>" }));';
    writeFileSync(path("live.html"), renderPage({ processes: [], notes: [] }, { hostScript }));
    const page = await open(path("live.html"));
    const show = async (frames: number) => {
      const model = await buildReport([capture(game(frames))]);
      model.processes[0]!.summary.file = "live";
      await page.evaluate(`vkstrata.show(${JSON.stringify(model)})`);
    };
    await sees(page, "h1", "Nothing was captured");
    await show(20);
    await sees(page, ".readout", "Frame 17");
    await show(25);
    await sees(page, ".readout", "Frame 22");
    await page.getByLabel("Search the timeline").fill("Shadows");
    await page.keyboard.press("Enter");
    await sees(page, ".details", /^Shadows.*frame22/);
    await show(40);
    await sees(page, "[role=status]", "of 80");
    expect(await page.locator(".details").textContent()).toMatch(/^Shadows.*frame22/);
    expect(await page.locator(".readout").innerText()).toContain("Frame 22");
    expect(await page.locator("#host-controls button").innerText()).toBe("</script>");
    expect(await page.evaluate("vkstrata.file")).toBe("live");
  });
});
