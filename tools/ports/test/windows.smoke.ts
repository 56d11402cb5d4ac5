import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { CaptureParser, encodeCapture, listenForPrograms } from "@vkstrata/protocol";
import { scratchFolder } from "../../../packages/builder/test/support/scratch";
import { builtLayers, buildUsersLayer, captures, expectSloppyDemo, hostDemo, STACK } from "./support";
import { libraryOf, objdump, runOnWindows, setUpWine, stopWine, WINDOWS, windowsPath, wine } from "./wine";

jest.setTimeout(600_000);
beforeAll(setUpWine);
afterAll(stopWine);

const NO_VALIDATOR = /this build has no SPIR-V validator/g;
const FLAGS_ID = "VUID-VkWin32SurfaceCreateInfoKHR-flags-zerobitmask";

test.each(builtLayers(WINDOWS))("%s exports one function, and needs only the system's libraries", (layer) => {
  const library = libraryOf(WINDOWS.manifest(layer));
  expect(libraryOf(WINDOWS.implicitManifest(layer))).toBe(library);
  const headers = objdump("-p", library);
  const names = /\[Ordinal\/Name Pointer\] Table\n((?:\t.*\n)*)/.exec(headers)![1];
  expect(names.match(/\w+$/gm)).toEqual(["vkNegotiateLoaderLayerInterfaceVersion"]);
  const needed = headers.match(/(?<=DLL Name: )\S+/g)!;
  expect(needed.filter((name) => !/^(kernel32|msvcrt|advapi32|ws2_32)\.dll$|^api-ms-/i.test(name))).toEqual([]);
  // MinGW would run the destructor of a thread_local on freed memory.
  expect(objdump("-t", library).includes("__cxa_thread_atexit")).toBe(false);
});

test("under all layers the demo draws what it does on Linux, and its faults and GPU times are found", async () => {
  const { code, stdout, stderr, cwd } = await runOnWindows("demo --frames 3 --sloppy", { layers: STACK });
  expect({ code, stderr }).toMatchObject({ code: 0 });
  expect(stdout.trim()).toBe((await hostDemo("--frames", "3")).stdout.trim());
  await expectSloppyDemo(cwd);
  const lacking = ["validation", "shader-check"].filter(
    (layer) => !objdump("-t", libraryOf(WINDOWS.manifest(layer))).includes("spvValidate"),
  );
  expect(stderr.match(NO_VALIDATOR) ?? []).toHaveLength(lacking.length);
});

test("a Win32 surface presents under all layers with no error, and frames count on in a second instance", async () => {
  const { code, stderr, errors, of, files } = await runOnWindows("probe twice", { layers: STACK });
  expect({ code, stderr, errors }).toMatchObject({ code: 0, errors: [] });
  expect(files.map((file) => basename(file))).toEqual([expect.stringMatching(/^probe-\d+\./)]);
  expect(of("frame").map(({ frame, endedBy }) => [frame, endedBy])).toEqual([0, 1, 2, 3, 4].map((n) => [n, "present"]));
});

test("validation checks a Win32 surface's create info, and tracks the surface", async () => {
  const { errors, stderr } = await runOnWindows("probe misuse", { layers: ["validation", "unique-handles"] });
  expect(errors).toEqual([FLAGS_ID, "VUID-vkDestroyInstance-instance-00629"]);
  expect(stderr).toContain("VkSurfaceKHR 0x5a");
});

test("debug_action=break raises a breakpoint", async () => {
  const settings = { VALIDATION_DEBUG_ACTION: "break" };
  expect(await runOnWindows("probe misuse", { layers: ["validation"], settings })).toMatchObject({ code: 77 });
});

test.each(["threads", "chain"])("unique-handles survives the scenario %s", async (scenario) => {
  expect(await runOnWindows(`probe ${scenario}`, { layers: ["unique-handles"] })).toMatchObject({
    code: 0,
    stderr: "",
  });
});

test.each([
  ["exit", 0],
  ["ExitProcess", 0],
  ["TerminateProcess", 9],
])("the capture has every frame after %s", async (ending, code) => {
  const run = await runOnWindows(`probe ${ending}`, { layers: ["timeline"] });
  expect(run).toMatchObject({ code, stderr: "" });
  expect(run.of("frame")).toHaveLength(3);
});

test("the watchdog dumps a real hang", async () => {
  const settings = { FLIGHT_RECORDER_WATCHDOG_TIMEOUT_MS: "1000", FLIGHT_RECORDER_WATCHDOG_ACTION: "abort" };
  const { code, of } = await runOnWindows("probe hang", { layers: ["flight-recorder"], settings });
  expect(code).toBe(3);
  const [crash] = of("crash");
  expect(crash).toMatchObject({
    reason: "watchdog",
    suspects: [{ command: "vkCmdWaitEvents" }],
    threads: [{ name: "rendu é", command: "vkQueueWaitIdle" }],
  });
  expect(readFileSync(crash.dumpFile.slice(2).replaceAll("\\", "/"), "utf8")).toMatch(/Windows \d+\.\d+\.\d+ x86_64/);
});

describe("paths and settings", () => {
  test("a long path in any script is made, and a variable's name may be in lower case", async () => {
    const folder = join(scratchFolder(), "données 日本語 😀", "x".repeat(150), "y".repeat(150));
    const settings = { CAPTURE_DIR: undefined, timeline_capture_dir: windowsPath(folder) };
    expect(await runOnWindows("probe present", { layers: ["timeline"], settings })).toMatchObject({
      code: 0,
      stderr: "",
    });
    expect(captures(folder).of("frame")).toHaveLength(3);
  });

  test("a folder that cannot be made is said once, and the program carries on", async () => {
    const settings = { CAPTURE_DIR: "Q:\\no\\drive" };
    const { code, stderr } = await runOnWindows("probe present", { layers: ["timeline"], settings });
    expect(code).toBe(0);
    expect(stderr).toMatch(
      /^vkstrata: the capture stops here: cannot write "Q:\\no\\drive": (File|Path) not found\. .*\n$/,
    );
  });

  test("the settings file comes from the registry, unless the working folder has one", async () => {
    const notepad = (log: string) => `\ufeffstrata_validation.log_filename = ${log}\r\n`;
    const logs = scratchFolder({ "by é.log": "from an earlier run" });
    const file = join(scratchFolder({ "é/mine.txt": notepad(windowsPath(join(logs, "by é.log"))) }), "é/mine.txt");
    const value = ["HKLM\\Software\\Khronos\\Vulkan\\Settings", "/v", windowsPath(file), "/f"];
    expect(await wine(["reg", "add", ...value, "/t", "REG_DWORD", "/d", "0"])).toMatchObject({ code: 0 });
    try {
      const cwd = scratchFolder({ "vk_layer_settings.txt": notepad("near.log") });
      await runOnWindows("probe misuse", { layers: ["validation"], cwd });
      expect(readFileSync(join(cwd, "near.log"), "utf8")).toContain(FLAGS_ID);
      await runOnWindows("probe misuse", { layers: ["validation"] });
      expect(readFileSync(join(logs, "by é.log"), "utf8")).toMatch(new RegExp(`^error ${FLAGS_ID}[^]*instance-00629`));
    } finally {
      await wine(["reg", "delete", ...value]);
    }
  });
});

test("a host on Linux gets all that a program captured before it called exit", async () => {
  const records = [];
  const parser = new CaptureParser("remote");
  const host = await listenForPrograms({
    address: "127.0.0.1:0",
    onProgram: ({ process }) => {
      parser.push(encodeCapture([process]), records);
      return { onRecords: (bytes) => parser.push(bytes, records) };
    },
  });
  const settings = { REMOTE: host.address };
  const run = await runOnWindows("probe exit", { layers: ["timeline"], settings }).finally(() => host.close());
  expect(run).toMatchObject({ code: 0, stderr: "" });
  expect(records.filter(({ kind }) => kind === "frame")).toEqual(run.of("frame"));
  expect(run.of("frame")).toHaveLength(3);

  const unheard = await runOnWindows("probe exit", { layers: ["timeline"], settings });
  expect(unheard).toMatchObject({ code: 0, stderr: expect.stringContaining("cannot reach the host") });
});

test("a user's layer builds and runs", async () => {
  const layers = [await buildUsersLayer("windows-x64")];
  const { code, of } = await runOnWindows("demo --frames 2", { layers });
  expect(code).toBe(0);
  expect(of("device")).toMatchObject([{ layer: "mine" }]);
});
