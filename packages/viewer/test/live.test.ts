import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync } from "node:fs";
import { request } from "node:http";
import { connect } from "node:net";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { summarize } from "@vkstrata/analysis";
import { encodeRecords, findCaptures, REMOTE_MAGIC } from "@vkstrata/protocol";
import { createWorld, describeWith, openGpu } from "@vkstrata/testkit";
import { until } from "../../../native-layers/runtime/test/conformance/remote-host";
import { frameEnd } from "../../../native-layers/runtime/test/conformance/support";
import { serve } from "../src";
import { useBrowser } from "./browser";

const TOKEN = "open sesame";
const servers = [];
afterEach(() => Promise.all(servers.splice(0).map((server) => server.close())));

async function start(options = {}) {
  const out = createWorld().path("captures");
  mkdirSync(out);
  const news = [];
  const server = await serve({ out, listen: "0", page: "0", onNews: (text) => news.push(text), ...options });
  servers.push(server);
  return { ...server, out, news };
}

const openProgram = (settings, layers = ["validation", "timeline"]) =>
  openGpu({ layers, extensions: ["VK_EXT_frame_boundary"], features: ["frameBoundary"], settings });

function renderFrame(gpu, label = "Fill") {
  gpu.label(label, () => gpu.vk.vkCmdFillBuffer({ dstBuffer: gpu.buffer(), size: 4 }));
  gpu.submitAndWait({ pNext: [frameEnd()] });
}

/** Unlike fetch, it sends whatever headers it is given. */
async function statusOf(url, { method = "GET", headers = {}, body = undefined }) {
  const [response] = await once(request(url, { method, headers }).end(body), "response");
  response.resume();
  return response.statusCode;
}

describe("the page's endpoints", () => {
  const post = (body, headers = {}) => ({
    method: "POST",
    headers: { "content-type": "application/json", ...headers },
    body,
  });

  test.each([
    ["/", {}, 200],
    ["/state", { headers: { "sec-fetch-site": "same-origin" } }, 200],
    ["/state", { headers: { origin: "http://example.com" } }, 403],
    ["/state", { headers: { origin: "null" } }, 403],
    ["/", { headers: { "sec-fetch-site": "same-site" } }, 403],
    ["/state", { headers: { host: "rebound.example", origin: "http://rebound.example" } }, 403],
    ["/request", post("{}", { origin: "http://127.0.0.1:1" }), 403],
    ["/request", post("{}", { "content-type": "text/plain" }), 415],
    ["/request", post("{"), 400],
    ["/request", post(" ".repeat(20_000)), 413],
    ["/request", post('{"file":"/etc/passwd","action":"dump"}'), 404],
    ["/other", {}, 404],
  ])("answer case %#, on %s, as they should", async (path, options, status) => {
    expect(await statusOf(new URL(path, (await start()).pageUrl), options)).toBe(status);
  });

  test("ask for the token, if there is one", async () => {
    const { pageUrl } = await start({ token: TOKEN });
    const urls = [pageUrl, new URL("/", pageUrl), new URL("/state?token=guess", pageUrl)];
    expect(await Promise.all(urls.map((url) => statusOf(url, {})))).toEqual([200, 401, 401]);
  });

  test("are not offered to other machines without one", async () => {
    await expect(start({ page: "0.0.0.0:0" })).rejects.toThrow("needs a token");
  });
});

test("a program's name cannot lead out of the folder, and a damaged batch stays out of its file", async () => {
  const { address, out, news } = await start();
  const field = (number, bytes) => Buffer.concat([Buffer.of((number << 3) | 2, bytes.length), Buffer.from(bytes)]);
  const delimited = (bytes) => Buffer.concat([Buffer.of(bytes.length), bytes]);
  const batch = (number, bytes) => Buffer.concat([delimited(field(2, [8, number, 16, bytes.length])), bytes]);
  const frame = encodeRecords([{ kind: "frame", endNs: 5 }]);
  const hello = delimited(field(1, field(3, field(2, "../up"))));
  const socket = connect(Number(address.split(":")[1]), "127.0.0.1").resume();
  socket.write(Buffer.concat([Buffer.from(REMOTE_MAGIC), hello, batch(1, frame), batch(2, frame.subarray(0, -1))]));
  await once(socket, "close");
  expect(readdirSync(out)).toEqual(["_._up-0.vkstrata"]);
  expect(news.join()).toContain("a batch ends within a record");
  const { processes } = await summarize(findCaptures(out), { onWarning: (text) => news.push(text) });
  expect(processes[0].frameTimes.frames).toBe(1);
  expect(news.join()).not.toContain("cut short");
});

test("vkstrata serve can be killed, and its successor at the same socket gets the rest", async () => {
  const world = createWorld();
  const address = `unix:${world.path("s")}`;
  async function startCommand(out) {
    const args = ["serve", "--listen", address, "--page", "0", "--out", world.path(out)];
    const child = spawn(process.execPath, [join(__dirname, "../../cli/bin/vkstrata.js"), ...args]);
    const lines = [];
    createInterface({ input: child.stderr }).on("line", (line) => lines.push(line));
    await until("the program", () => lines.some((line) => line.includes("Receiving")));
    return { child, url: /http:\S+/.exec(lines.join("\n"))[0] };
  }
  async function framesAt(url, count) {
    const state = async () => (await fetch(new URL("state", url))).json();
    while (!(await state()).model.processes[0]?.frames.frame.includes(count - 1));
  }

  const gpu = openProgram({ remote: address });
  const first = await startCommand("first");
  renderFrame(gpu);
  await framesAt(first.url, 1);
  first.child.kill("SIGKILL");
  await once(first.child, "close");
  renderFrame(gpu);
  const second = await startCommand("second");
  await framesAt(second.url, 2);
  second.child.kill("SIGINT");
  expect(await once(second.child, "close")).toEqual([0, null]);
  gpu.app.kill();
});

describeWith("chromium")("in a browser", () => {
  const visit = useBrowser();

  test("the page follows a program, and passes requests to it", async () => {
    const { address, pageUrl } = await start({ token: TOKEN });
    const page = await visit(pageUrl);
    await page.getByText(`remote=${address}`).waitFor();

    const gpu = openProgram({ remote: address, remote_token: TOKEN });
    renderFrame(gpu, "<b>Early</b>");
    const misuse = () => gpu.vk.vkCmdFillBuffer({ dstBuffer: gpu.buffer(), size: 6 });
    misuse();
    expect(gpu).toHaveReported("VUID-vkCmdFillBuffer-size-00028");
    await page.getByText("VUID-vkCmdFillBuffer-size-00028").first().waitFor();
    await page.getByText("<b>Early</b>").first().waitFor();

    await page.getByLabel("ID to mute").fill("*-00028");
    await page.keyboard.press("Enter");
    await page.getByText('"*-00028" is muted.').waitFor();
    misuse();
    expect(gpu).toHaveReportedNothing();
    await page.getByRole("button", { name: "Dump now" }).click();
    await page.getByText("The flight recorder is not on").waitFor();

    gpu.app.kill();
    await page.getByText("The program has ended").waitFor();
    await page.close();
  });
});
