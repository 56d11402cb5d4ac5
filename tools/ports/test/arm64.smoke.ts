import { dirname, join } from "node:path";
import { buildPaths, targetBuildDirectory } from "@vkstrata/builder";
import { scratchFolder, start, vkstrata } from "../../../packages/builder/test/support/scratch";
import { ARM64_ROOT } from "../arm64-root";
import {
  builtLayers,
  buildUsersLayer,
  captures,
  expectSloppyDemo,
  lavapipeManifest,
  manifestOf,
  output,
  STACK,
} from "./support";

const ARM64 = buildPaths(targetBuildDirectory("linux-arm64"));
const PREFIX = join(ARM64_ROOT, "usr");

jest.setTimeout(1_200_000);
beforeAll(async () => {
  const env = { VKSTRATA_TARGET_PREFIX: PREFIX };
  expect(await vkstrata(["build", "--target", "linux-arm64", "demo"], { env })).toMatchObject({ code: 0 });
});

/** qemu looks for each absolute path in the arm64 root first. */
function runDemo(args: string, manifests: string[], settings = {}, cwd = scratchFolder()) {
  const env = {
    VK_DRIVER_FILES: lavapipeManifest(PREFIX),
    VK_LAYER_PATH: manifests.join(":"),
    VK_INSTANCE_LAYERS: manifests.map((path) => manifestOf(path).name).join(":"),
    VK_LOADER_LAYERS_DISABLE: "~implicit~",
    VK_STRATA_CAPTURE_DIR: cwd,
    // Compiling the shaders under emulation takes most of a run.
    MESA_SHADER_CACHE_DIR: join(ARM64.root, "shader-cache"),
    ...settings,
  };
  const qemu = ["qemu-aarch64", "-cpu", "cortex-a72", "-L", ARM64_ROOT];
  return start([...qemu, ARM64.demo, ...args.split(" ")], { cwd, env }).then((result) => ({ ...result, cwd }));
}

test.each(builtLayers(ARM64))(
  "%s is for aarch64, exports one function and needs only the system's libraries",
  (layer) => {
    const library = join(dirname(ARM64.manifest(layer)), manifestOf(ARM64.manifest(layer)).library_path);
    const headers = output("aarch64-linux-gnu-objdump", "-p", library);
    expect(headers).toContain("elf64-littleaarch64");
    const needed = headers.match(/(?<=NEEDED +)\S+/g)!;
    expect(needed.filter((name) => !/^(lib(c|m|gcc_s|stdc\+\+)|ld-linux-aarch64)\.so/.test(name))).toEqual([]);
    const exported = output("aarch64-linux-gnu-nm", "--dynamic", "--extern-only", "--defined-only", library);
    expect(exported.match(/\w+$/gm)).toEqual(["vkNegotiateLoaderLayerInterfaceVersion"]);
  },
);

test("under all layers the demo draws the same picture, and its faults and GPU times are found", async () => {
  const bare = await runDemo("--frames 3", []);
  expect(bare).toMatchObject({ code: 0, stdout: expect.stringContaining("checksum") });
  const manifests = STACK.map((layer) => ARM64.manifest(layer));
  const layered = await runDemo("--frames 3 --sloppy", manifests);
  expect(layered).toMatchObject({ code: 0, stdout: bare.stdout });
  expect(layered.stderr).not.toContain("no SPIR-V validator");
  await expectSloppyDemo(layered.cwd);
});

test("text beyond ASCII, where char has no sign, goes through settings, a warning and a dump", async () => {
  const settings = "\ufeffstrata_flight_recorder.trigger_file = déclic\nstrata_flight_recorder.clé\u0085 = 1\n";
  const cwd = scratchFolder({ "vk_layer_settings.txt": settings, déclic: "" });
  const env = { VK_STRATA_FLIGHT_RECORDER_OUTPUT_PATH: "日本語" };
  const { code, stderr } = await runDemo("--frames 1", [ARM64.manifest("flight-recorder")], env, cwd);
  expect(code).toBe(0);
  expect(stderr).toContain("clé\\x85");
  expect(captures(cwd).of("crash")).toMatchObject([
    { reason: "requested", dumpFile: expect.stringContaining("日本語") },
  ]);
});

test("a user's layer builds and runs", async () => {
  const { code, cwd } = await runDemo("--frames 1", [await buildUsersLayer("linux-arm64")]);
  expect(code).toBe(0);
  expect(captures(cwd).of("device")).toMatchObject([{ layer: "mine" }]);
});
