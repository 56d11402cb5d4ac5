import { spawn } from "node:child_process";
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { buildPaths } from "@vkstrata/builder";
import { joinWorkloads, REMOTE_MAGIC } from "@vkstrata/protocol";
import { createWorld, openGpu } from "@vkstrata/testkit";
import { checkSanitizerReports } from "../../../../packages/testkit/src/world/sanitizers";
import { startHost, until } from "./remote-host";
import { frameEnd } from "./support";

const BOUNDARIES = { extensions: ["VK_EXT_frame_boundary"], features: ["frameBoundary"] };
const open = (settings, layers = ["timeline"], more = {}) =>
  openGpu({ layers, driver: "test", ...BOUNDARIES, settings, ...more });
const endFrames = (gpu, count) =>
  gpu.app.repeat(count, () => gpu.vk.vkQueueSubmit({ pSubmits: [{ pNext: [frameEnd()] }] }));
const frames = (host) => host.of("frame").map(({ frame }) => frame);
const upTo = (count) => [...Array(count).keys()];
const socketPath = () => createWorld().path("s");

/** A program that this process does not block on, so that the host can answer it. */
async function runDemo(settings) {
  const world = createWorld({ layers: ["timeline"], settings });
  const child = spawn(buildPaths().demo, ["--frames", "3"], { env: world.programEnvironment() });
  let stderr = "";
  child.stderr.on("data", (text) => (stderr += text));
  const [status] = await once(child, "close");
  checkSanitizerReports(stderr);
  return { world, status, stderr };
}

test.each(["TCP", "a Unix socket"])("over %s, the host gets all of a program's capture", async (way) => {
  const token = "open sesame";
  const host = await startHost({ token, ...(way !== "TCP" && { address: `unix:${socketPath()}` }) });
  const { world, status } = await runDemo({ remote: host.address, remote_token: token });
  expect(status).toBe(0);
  await until("the end", () => host.connections.length === 2);
  expect(frames(host)).toEqual([0, 1, 2]);
  expect(joinWorkloads(host.records)).toEqual(world.records());
});

test("a host alone is enough, and several layers share one connection", async () => {
  const host = await startHost();
  // An empty variable would count as unset, and leave the timeline its default folder.
  const gpu = open({ remote: host.address }, ["validation", "timeline"], { fileSettings: { capture_dir: "" } });
  endFrames(gpu, 2);
  await until("two frames", () => frames(host).length === 2);
  expect(host.of("device").map(({ layer }) => layer)).toEqual(["timeline", "validation"]);
  expect(host.connections).toEqual([true]);
  expect(gpu.world.captureFiles()).toEqual([]);
  gpu.app.kill();
});

test.each([
  ["no host", async () => ({ remote: `unix:${socketPath()}` }), /cannot reach the host[^]*not confirmed the last \d+/],
  ["no address", async () => ({ remote: "http://host:1" }), /"http:\/\/host:1" is no address/],
  [
    "a wrong token",
    async () => ({ remote: (await startHost({ token: "open sesame" })).address, remote_token: "guess" }),
    /refuses this program: "the token is wrong/,
  ],
])("with %s, the program says so, and runs to its end with its file", async (_, settings, message) => {
  const { world, status, stderr } = await runDemo(await settings());
  expect({ status, stderr }).toEqual({ status: 0, stderr: expect.stringMatching(message) });
  expect(world.records("frame")).toHaveLength(3);
});

test("a host that comes late gets what was kept, and one that replaces it gets the rest", async () => {
  const address = `unix:${socketPath()}`;
  const gpu = open({ remote: address });
  endFrames(gpu, 5);
  const first = await startHost({ address });
  await until("five frames", () => frames(first).length === 5);
  // The reply follows the receipt of those frames.
  await first.ask("dumpNow");
  await first.close();
  endFrames(gpu, 5);
  const second = await startHost({ address });
  await until("five more", () => frames(second).length === 5);
  expect([...frames(first), ...frames(second)]).toEqual(upTo(10));
  gpu.app.kill();
});

test("a connection that keeps breaking loses nothing and repeats nothing", async () => {
  const host = await startHost();
  let budget = 200;
  const proxy = createServer((program) => {
    const upstream = connect(Number(host.address.split(":")[1]), "127.0.0.1");
    let left = (budget *= 3);
    upstream.pipe(program);
    program.on("data", (bytes) => {
      upstream.write(bytes.subarray(0, Math.max(left, 0)));
      if ((left -= bytes.length) < 0) program.destroy();
    });
    for (const socket of [program, upstream]) socket.on("error", () => undefined);
    program.on("close", () => upstream.end());
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  const gpu = open({ remote: String(proxy.address().port) });
  endFrames(gpu, 3000);
  await until("all frames", () => frames(host).length >= 3000);
  expect(frames(host)).toEqual(upTo(3000));
  expect(host.connections.length).toBeGreaterThan(4);
  gpu.app.kill();
  proxy.close();
});

test("a host that takes nothing does not hold the program up, and what is dropped is counted", async () => {
  const host = await startHost();
  let release;
  host.gate = new Promise((resolve) => (release = resolve));
  const gpu = open({ remote: host.address, remote_buffer_kib: 8 });
  await until("the connection", () => host.connections.length > 0);
  endFrames(gpu, 5000);
  release();
  await until("the count", () => host.of("dropped").length > 0);
  const [dropped] = host.of("dropped");
  expect(dropped).toMatchObject({ firstFrame: expect.any(Number), bytes: expect.any(Number) });
  expect(dropped.records).toBeGreaterThan(4000);
  expect(host.records.length - 1 + dropped.records).toBe(gpu.world.records().length);

  endFrames(gpu, 1);
  await until("the next frame", () => frames(host).at(-1) === 5000);
  gpu.app.kill();
});

test("whatever else answers at the address does the program no harm", async () => {
  const answers = ["HTTP/1.1 400 Bad Request\r\n".repeat(9), "\xff".repeat(20), "\x02\x0a\x7f", "\x03\x1a\x7f\x00"];
  const stranger = createServer((socket) => socket.on("error", () => undefined).end(answers.pop() ?? "", "latin1"));
  await once(stranger.listen(0, "127.0.0.1"), "listening");
  const gpu = open({ remote: `localhost:${stranger.address().port}` });
  await until("every answer", () => answers.length === 0);
  endFrames(gpu, 1);
  expect(gpu.world.records("frame")).toHaveLength(1);
  gpu.app.kill();
  stranger.close();
});

test.each([
  ["GET / HTTP/1.1\r\nHost: localhost\r\n\r\n", /not from a vkstrata layer/],
  [`${REMOTE_MAGIC}\xff\xff\xff\xff`, /past the limit/],
  [`${REMOTE_MAGIC}\x02\x08\x01`, /wrong wire type/],
])("the host turns %j away", async (bytes, problem) => {
  const host = await startHost();
  const socket = connect(Number(host.address.split(":")[1]), "127.0.0.1");
  socket.resume().write(bytes, "latin1");
  await once(socket, "close");
  expect(host).toMatchObject({ programs: [], problems: [expect.stringMatching(problem)] });
});

describe("requests", () => {
  test("an ID is muted from then on", async () => {
    const host = await startHost();
    const gpu = open({ remote: host.address }, ["validation", "timeline"]);
    const misuse = () => gpu.vk.vkCmdFillBuffer({ dstBuffer: gpu.buffer(), dstOffset: 1, size: 6 });
    misuse();
    expect(gpu).toHaveReported("VUID-vkCmdFillBuffer-dstOffset-00025", "VUID-vkCmdFillBuffer-size-00028");
    expect(await host.ask("mute", "*-00025")).toEqual({ done: true, text: '"*-00025" is muted.' });
    misuse();
    expect(gpu).toHaveReported("VUID-vkCmdFillBuffer-size-00028");
    gpu.app.kill();
  });

  test("the next frames are profiled", async () => {
    const host = await startHost();
    const gpu = open({ remote: host.address, frame_mode: "disabled" }, ["profile"]);
    const dstBuffer = gpu.buffer();
    const render = (count) => {
      for (let frame = 0; frame < count; frame++) {
        gpu.vk.vkCmdFillBuffer({ dstBuffer, size: 4 });
        gpu.submitAndWait({ pNext: [frameEnd()] });
      }
    };
    render(2);
    expect(await host.ask("profileFrames", 3)).toEqual({ done: true, text: "The next 3 frames are profiled." });
    render(8);
    await until("all frames", () => frames(host).length === 10);
    expect(new Set(host.of("sample").map(({ frame }) => frame)).size).toBe(3);
    gpu.app.kill();
  });

  test("the flight recorder dumps while the queue is stuck", async () => {
    const host = await startHost();
    const gpu = open({ remote: host.address }, ["flight-recorder"]);
    gpu.label("Stuck", () => gpu.vk.vkCmdFillBuffer({ dstBuffer: gpu.buffer(), size: 4 }));
    gpu.app.driver.hangAt({ command: "vkCmdFillBuffer", where: { data: 0, size: 4 } });
    gpu.submit();
    expect(await host.ask("dumpNow")).toEqual({ done: true, text: expect.stringMatching(/^Dumped to .*\.yaml$/) });
    await until("the record", () => host.of("crash").length > 0);
    expect(host.of("crash")).toMatchObject([{ reason: "requested", suspects: [{ labels: ["Stuck"] }] }]);
    gpu.app.kill();
  });

  test("each gets a reply, also one that cannot be met", async () => {
    const host = await startHost();
    const gpu = open({ remote: host.address });
    const refused = (text) => ({ done: false, text: expect.stringContaining(text) });
    expect(await host.ask("profileFrames", 2)).toEqual(refused("The profile layer is not on"));
    expect(await host.ask("dumpNow")).toEqual(refused("The flight recorder is not on"));
    expect(await host.ask("profileFrames", 0)).toEqual(refused("from 1 to"));
    gpu.app.kill();
    expect(await host.ask("dumpNow")).toEqual(refused("The connection ended"));
    expect(await new Promise((resolve) => host.programs[0].dumpNow(resolve))).toEqual(refused("not connected"));
  });
});
