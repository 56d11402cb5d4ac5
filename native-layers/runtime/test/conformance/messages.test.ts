import { openGpu, startApp, testWith, VK } from "@vkstrata/testkit";
import { frameEnd } from "./support";

const SEMAPHORE_ID = "VUID-VkSemaphoreCreateInfo-flags-zerobitmask";
const SEVERITIES = ["error", "warning", "performance", "info"];
const options = (more = {}) => ({
  layers: ["test-layer"],
  ...more,
  settings: { "test-layer.actions": "report", message_id_filter: more.files ? "" : "TEST-instance", ...more.settings },
});
const open = (more) => openGpu(options(more));
const provoke = (gpu, severity = "error") =>
  gpu.vk.vkCmdSetStencilReference({ faceMask: VK.STENCIL_FACE_FRONT_BIT, reference: SEVERITIES.indexOf(severity) });
const idsIn = (text) => [...text.matchAll(/^(?:error|warning|performance|info) (\S+)$/gm)].map(([, id]) => id);
const hex = (handle) => `0x${handle.toString(16)}`;

test("one message reaches the messenger, the log and the capture, with names and labels", () => {
  const gpu = open();
  gpu.name(gpu.commandPool, "main\x1b[2J");
  gpu.label("Frame 12", () => {
    gpu.label("closed", () => undefined);
    gpu.label("Simulate", () => provoke(gpu));
  });
  const text = [
    "error TEST-stencil-0",
    "  vkCmdSetStencilReference: reference (0) is reported",
    `  pool           VkCommandPool ${hex(gpu.commandPool)} "main\\x1b[2J"`,
    `  commandBuffer  VkCommandBuffer ${hex(gpu.commandBuffer)}`,
    '  inside         "Frame 12" › "Simulate"',
  ].join("\n");
  expect(gpu.app.stderr).toBe(`${text}\n`);
  expect(gpu.takeMessages()).toMatchObject([
    {
      id: "TEST-stencil-0",
      text,
      objects: [{ handle: gpu.commandPool, name: "main\x1b[2J" }, { handle: gpu.commandBuffer }],
      commandBufferLabels: ["Simulate", "Frame 12"],
    },
  ]);
  gpu.app.kill();
  expect(gpu.world.records("finding")).toMatchObject([
    {
      layer: "test-layer",
      id: "TEST-stencil-0",
      severity: "error",
      command: "vkCmdSetStencilReference",
      objects: [
        { type: "VkCommandPool", handle: hex(gpu.commandPool), name: "main\x1b[2J" },
        { type: "VkCommandBuffer" },
      ],
      labels: ["Frame 12", "Simulate"],
      frame: 0,
      count: 1,
    },
  ]);
});

test("a message on a queue has the queue's labels", () => {
  const gpu = open();
  gpu.vk.vkQueueBeginDebugUtilsLabelEXT({ pLabelInfo: { pLabelName: "upload" } });
  gpu.vk.vkQueueWaitIdle();
  expect(gpu.takeMessages()).toMatchObject([{ id: "TEST-queue", queueLabels: ["upload"] }]);
});

test("a name goes with its object, and with the pool that it came from", () => {
  const gpu = open({ driver: "test" });
  for (const type of ["VkCommandPool", "VkCommandBuffer"]) gpu.app.driver.reuseHandles(type);
  const useOnce = (name) => {
    const commandPool = gpu.newCommandPool();
    const commandBuffer = gpu.newCommandBuffer({ commandPool });
    if (name) for (const handle of [commandPool, commandBuffer]) gpu.name(handle, name);
    gpu.vk.vkCmdSetStencilReference({ commandBuffer });
    gpu.vk.vkDestroyCommandPool({ commandPool });
    return gpu.takeMessages()[0].objects;
  };
  const [named, again] = [useOnce("old"), useOnce()];
  expect(named.map(({ name }) => name)).toEqual(["old", "old"]);
  expect(again).toEqual(named.map((object) => ({ ...object, name: "" })));
});

test.each(["utils", "report"])(
  "a %s callback hears the severities that it asked for, until it is destroyed",
  (source) => {
    const gpu = open({ extensions: ["VK_EXT_debug_report", "VK_EXT_debug_utils"], messenger: false });
    const wanted = { severities: ["performance", "info"] };
    const { vk, app } = gpu;
    const callback =
      source === "report" && vk.vkCreateDebugReportCallbackEXT({ pCreateInfo: app.reportCallbackInfo(wanted) });
    const pCreateInfo = { ...app.messengerInfo(wanted), messageType: VK.DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT };
    const messenger = source === "utils" && vk.vkCreateDebugUtilsMessengerEXT({ pCreateInfo });
    for (const severity of SEVERITIES) provoke(gpu, severity);
    const heard = gpu.takeMessages();
    expect(heard.map(({ severity }) => severity)).toEqual(callback ? ["performance", "info"] : ["performance"]);
    expect(heard[0]).toMatchObject({ source, code: 31 });
    expect(heard[0].objects[0].handle).toBe(gpu.commandPool);
    if (callback) vk.vkDestroyDebugReportCallbackEXT({ callback });
    else vk.vkDestroyDebugUtilsMessengerEXT({ messenger });
    provoke(gpu, "performance");
    expect(gpu).toHaveReportedNothing();
  },
);

test("callbacks chained to the instance hear its creation and destruction alone", () => {
  const app = startApp(options({ settings: { message_id_filter: "" } }));
  const pNext = [app.messengerInfo({ tag: 1 }), app.reportCallbackInfo({ tag: 2 })];
  const instance = app.createInstance({
    messenger: false,
    pNext,
    extensions: ["VK_EXT_debug_utils", "VK_EXT_debug_report"],
  });
  provoke(openGpu({ app, instance }));
  app.destroyAll();
  const heard = app.takeMessages().map(({ tag, text }) => `${tag} ${/vk\w+/.exec(text)}`);
  expect(heard).toEqual(["1 vkCreateInstance", "2 vkCreateInstance", "1 vkDestroyInstance", "2 vkDestroyInstance"]);
});

test.each([
  [["error"], VK.ERROR_VALIDATION_FAILED_EXT, 0],
  [[], VK.SUCCESS, 16],
])(
  "a callback that answers VK_TRUE to %j decides whether calls go down, also once they are only counted",
  (skip, result, calls) => {
    const driver = { test: { record: ["vkCreateSemaphore", "vkCmdSetStencilReference"] } };
    const gpu = open({ driver, messenger: { skip } });
    for (let round = 0; round < 8; round++) {
      expect(gpu.vk.try.vkCreateSemaphore().result).toBe(result);
      provoke(gpu);
    }
    expect(gpu.app.driver.calls()).toHaveLength(calls);
    expect(gpu).toHaveReported(SEMAPHORE_ID, "TEST-stencil-0");
    expect(gpu.app.stderr).toContain("  spec  A sentence of the specification.\n");
  },
);

describe("the same mistake 10,000 times", () => {
  const total = (gpu) => gpu.world.records("finding").reduce((sum, { count }) => sum + count, 0);
  const repeat = (more) => {
    const gpu = open(more);
    gpu.app.repeat(10_000, () => provoke(gpu));
    expect(gpu.takeMessages()).toHaveLength(5);
    return gpu;
  };

  test.each([
    ["the instance is destroyed", (app) => app.close()],
    ["the program exits", (app) => app.exit()],
  ])("gives a few messages, and a count when %s", (_, end) => {
    const gpu = repeat();
    end(gpu.app);
    expect(gpu.app.stderr.match(/counted, not shown/g)).toHaveLength(1);
    expect(gpu.app.stderr).toMatch(/\nTEST-stencil-0 occurred 10000 times; 9995 not shown.\n$/);
    expect(total(gpu)).toBe(10_000);
  });

  test("is counted in the capture when its frame ends", () => {
    const gpu = repeat({ extensions: ["VK_EXT_frame_boundary"] });
    gpu.vk.vkQueueSubmit({ pSubmits: [{ pNext: [frameEnd()] }] });
    gpu.app.kill();
    expect(total(gpu)).toBe(10_000);
  });
});

test("IDs are muted everywhere by pattern", () => {
  const gpu = open({ settings: { message_id_filter: "test-*-1, TEST-stencil-?x, *instance, TEST-stencil" } });
  for (const severity of ["error", "warning"]) provoke(gpu, severity);
  expect(gpu).toHaveReported("TEST-stencil-0");
  expect(idsIn(gpu.app.stderr)).toEqual(["TEST-stencil-0"]);
  expect(gpu.world.records("finding")).toHaveLength(1);
});

testWith("khronos")("an ID has the number that Khronos' layer gives it, and can be muted by that", () => {
  const numberUnder = (gpu) => {
    gpu.vk.try.vkCreateSemaphore({ pCreateInfo: { flags: 1 } });
    return gpu.takeMessages().find(({ id }) => id === SEMAPHORE_ID)?.code;
  };
  const number = numberUnder(openGpu({ layers: ["khronos"] }));
  expect(numberUnder(open())).toBe(number ?? "a number");
  for (const written of [`0x${(number >>> 0).toString(16).toUpperCase()}`, `${number >>> 0}`]) {
    expect(numberUnder(open({ settings: { message_id_filter: written } }))).toBeUndefined();
  }
});

test("the keys of Khronos' layer work as people have them", () => {
  const settings = [
    "khronos_validation.debug_action = VK_DBG_LAYER_ACTION_LOG_MSG,VK_DBG_LAYER_ACTION_DEBUG_OUTPUT",
    "khronos_validation.log_filename = found.log",
    "khronos_validation.report_flags = error,warn,perf",
    "khronos_validation.message_id_filter = TEST-instance,TEST-stencil-1",
    "khronos_validation.duplicate_message_limit = 2",
    "khronos_validation.disables = ",
  ].join("\r\n");
  const gpu = open({ files: { "vk_layer_settings.txt": settings, "found.log": "error the-last-run\n" } });
  for (const severity of [...SEVERITIES, "error", "error"]) provoke(gpu, severity);
  // A second instance must not empty the file again.
  gpu.app.createInstance();
  expect(idsIn(gpu.world.read("found.log"))).toEqual(["TEST-stencil-0", "TEST-stencil-2", "TEST-stencil-0"]);
  expect(gpu.app.stderr).toBe("");
  expect(gpu).toHaveReported("TEST-stencil-0", "TEST-stencil-2");
});

test.each([
  [{ log_filename: "stdout" }, 1, 0],
  [{ debug_action: "none" }, 0, 0],
  [{ log_filename: "no/such/folder.log" }, 0, 1],
])("with %j, stdout gets %i and stderr %i", (settings, onStdout, onStderr) => {
  const gpu = open({ settings });
  provoke(gpu);
  expect(gpu).toHaveReported("TEST-stencil-0");
  expect([idsIn(gpu.app.stdout).length, idsIn(gpu.app.stderr).length]).toEqual([onStdout, onStderr]);
  expect(gpu.app.stderr.includes("cannot write the log")).toBe(onStderr === 1);
});

test("a setting breaks into the debugger, for the chosen severities, after the message is out", () => {
  const gpu = open({ settings: { debug_action: "log,break", report_flags: "error" } });
  provoke(gpu, "warning");
  expect(() => provoke(gpu)).toThrow(/SIGTRAP/);
  expect(gpu).toHaveReported("TEST-stencil-0", "TEST-stencil-1");
});
