import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bundleBuilt } from "../src/bundle/bundle";
import { installBuilt } from "../src/install/install";
import { compileLibrary, examine, manifest, matching } from "./doctor-support";
import { aBuild, HANDLES, META, scratchFolder, TIMELINE, writeFiles } from "./support";

const EXPLICIT = "usr/share/vulkan/explicit_layer.d";
const IMPLICIT = ".local/share/vulkan/implicit_layer.d";
const ENTRY = "void vkNegotiateLoaderLayerInterfaceVersion() {}";
const OFF = { disable_environment: { OFF: "1" } };
const folder = scratchFolder({ "old.map": "OLD_1 { global: *; };", "new.map": "NEW_2 { global: *; };" });
const at = (name: string) => join(folder, name);
const good = (fields = {}, name?: string) => manifest({ library_path: at("good.so"), ...fields }, name);
const layerFaults = async (text: string, env = {}) => (await examine({ [`${EXPLICIT}/x.json`]: text }, env))("layer");

beforeAll(() => {
  const bytes = readFileSync(compileLibrary(at("good.so"), ENTRY));
  writeFileSync(at("short.so"), bytes.subarray(0, 1000));
  writeFileSync(at("riscv.so"), Buffer.from(bytes).fill(243, 18, 19));
  writeFileSync(
    at("32.so"),
    Buffer.from(bytes)
      .fill(1, 4, 5)
      .fill(process.arch === "x64" ? 3 : 40, 18, 19),
  );
  const helper = (map: string) =>
    compileLibrary(at("libasan.so.0"), "void help() {}", `-Wl,--version-script=${at(map)}`);
  const user = `void help(); void use() { help(); } ${ENTRY}`;
  compileLibrary(at("sanitized.so"), user, `-L${folder}`, `-l:${helper("new.map").slice(folder.length + 1)}`);
  cpSync(at("libasan.so.0"), at("libhelp.so"));
  compileLibrary(at("dependent.so"), user, `-L${folder}`, "-lhelp");
  cpSync(helper("old.map"), at("libhelp.so"));
  compileLibrary(at("underlinked.so"), user);
});

describe("a layer that will not load", () => {
  test.each([
    ["gone.so", /library-missing.*gone.so does not exist/],
    ["old.map", /library-damaged.*not a library/],
    ["short.so", /library-damaged.*cut short/],
    ["riscv.so", /architecture.*built for linux-riscv64/],
    ["libhelp.so", /entry-point.*does not export vkNegotiate/],
    ["dependent.so", /dependency.*needs libhelp.so, which cannot be found/],
    ["underlinked.so", /symbol.*libraries define: help\./],
    ["sanitized.so", /sanitizer.*LD_PRELOAD=libasan.so.0/],
  ])("for its library %s", async (library, pattern) => {
    expect(await layerFaults(manifest({ library_path: at(library) }))).toEqual(matching(pattern));
  });

  test("for a 32-bit library, if the layer is asked for", async () => {
    const twin = manifest({ library_path: at("32.so") }, "VK_LAYER_ACME_twin");
    expect(await layerFaults(twin, { VK_INSTANCE_LAYERS: "VK_LAYER_ACME_twin" })).toEqual(
      matching(/^error layer.32-bit.*is built for linux-(ia32|arm),/),
    );
  });

  test("for a dependency that is too old", async () => {
    expect(await layerFaults(manifest({ library_path: at("dependent.so") }), { LD_LIBRARY_PATH: folder })).toEqual(
      matching(/symbol-version.*needs NEW_2/),
    );
  });

  test.each([
    ["a trailing comma", () => good().replace('"\n  }', '",\n  }'), /^error layer.manifest-syntax.*on line 10/],
    ["no content", () => "", /manifest-syntax.*it is empty/],
    ["deep nesting", () => "[".repeat(1e6), /manifest-syntax.*more than 100 deep/],
    ["a great size", () => " ".repeat(5e6), /unreadable.*more than 4 MiB/],
    ["a byte-order mark", () => `\ufeff${good()}`, /^error layer.manifest-encoding: VK_LAYER_ACME_x.*byte-order mark/],
    ["UTF-16", () => Buffer.from(good(), "utf16le").toString("latin1"), /manifest-encoding.*UTF-16/],
    ["no layer", () => "{}", /It has no "layer"/],
    ["no version", () => good({ api_version: undefined }), /^warning layer.manifest-field.*no "api_version"/],
    ["a number", () => good({ implementation_version: 1 }), /"implementation_version" is not a string/],
    ["a key in capitals", () => good().replace('"type"', '"Type"'), /It has "Type".*Write "type"/],
    ["a device layer", () => good({ type: "DEVICE" }), /Write "GLOBAL"/],
    ["a long description", () => good({ description: "x".repeat(256) }), /more than 255 bytes/],
    ["library and components", () => good({ component_layers: [] }), /has both/],
    ["a bare library name", () => good({ library_path: "x.json" }), /write "\.\/x.json"/],
    ["a Windows path", () => good({ library_path: ".\\x.dll" }), /is for Windows/],
    ["a lost component", () => manifest({ component_layers: ["VK_LAYER_lost"] }), /layer.component:.*VK_LAYER_lost/],
  ])("for %s in its manifest", async (_, text, pattern) => {
    expect(await layerFaults(text())).toEqual(matching(pattern));
  });

  test("for a component that is older, no way to turn it off, a dead link or a pipe", async () => {
    const root = scratchFolder({
      [`${EXPLICIT}/a.json`]: good({ api_version: "1.2.0" }),
      [`${EXPLICIT}/b.json`]: manifest({ component_layers: ["VK_LAYER_ACME_x"] }, "VK_LAYER_meta"),
      [`${IMPLICIT}/c.json`]: good({}, "VK_LAYER_implicit"),
    });
    symlinkSync("nowhere", join(root, EXPLICIT, "d.json"));
    execFileSync("mkfifo", [join(root, EXPLICIT, "e.json")]);
    expect((await examine({}, {}, { root }))("layer")).toEqual(
      matching(/no "disable_environment"/, /component-version.*to 1.2.0/, /link to nothing/, /not a file/),
    );
  });

  test("for a component that is implicit and off", async () => {
    const files = {
      [`${IMPLICIT}/a.json`]: good({ enable_environment: { ON: "1" }, ...OFF }),
      [`${EXPLICIT}/b.json`]: manifest({ component_layers: ["VK_LAYER_ACME_x"] }, "VK_LAYER_meta"),
    };
    expect((await examine(files))("layer")).toEqual(matching(/component-off/));
    expect((await examine(files, { ON: "1" }))("layer")).toEqual([]);
  });

  test("is an error if it is ours, is turned on, or was asked about", async () => {
    const broken = (name?: string) => manifest({ library_path: "./gone.so" }, name);
    expect(await layerFaults(broken())).toEqual(matching(/^warning/));
    expect(await layerFaults(broken(), { VK_INSTANCE_LAYERS: "VK_LAYER_ACME_x" })).toEqual(matching(/^error/));
    expect((await examine({ "build/layers/x.json": broken(TIMELINE) }))("layer")).toEqual(matching(/^error/));
    expect((await examine({ "mine/build/layers/x.json": broken() }, {}, { manifests: ["mine"] }))("layer")).toEqual(
      matching(/^error/),
    );
    await expect(examine({}, {}, { manifests: ["typo"] })).rejects.toThrow("typo does not exist");
  });

  test("is not claimed of a user's layer that is only unbuilt", async () => {
    const files = { "mine/layer.config.ts": "", "mine/tsconfig.json": "{}" };
    await expect(examine(files, {}, { manifests: ["mine"] })).rejects.toThrow("Run: vkstrata build ./mine");
  });

  test("is not claimed of what loaders accept", async () => {
    const files = {
      [`${EXPLICIT}/a.json`]: `${good({ description: "a\tb" }).replace("\\t", "\t").replaceAll("\n", "\r\n")} junk`,
      [`${EXPLICIT}/a32.json`]: good({ library_path: at("32.so") }),
      [`${EXPLICIT}/bare.json`]: good({ library_path: "good.so" }),
      [`${EXPLICIT}/b.json`]: good(
        { library_path: at("libhelp.so"), functions: { vkGetInstanceProcAddr: "help" } },
        "VK_LAYER_b",
      ),
      [`${EXPLICIT}/c.json`]: good({ library_path: "/usr/$LIB/c.so" }, "VK_LAYER_c"),
    };
    expect((await examine(files, { LD_LIBRARY_PATH: folder }))("layer")).toEqual([]);
  });
});

describe("what was forgotten:", () => {
  test("two builds of one layer", async () => {
    const env = { VK_LAYER_PATH: `${aBuild(TIMELINE).folder}:${aBuild(TIMELINE).folder}` };
    expect((await examine({}, env))("layer")).toEqual(
      matching(/^warning layer.duplicate: VK_LAYER_STRATA_timeline is also in/),
    );
  });

  test("an override manifest, on or off", async () => {
    const fields = {
      component_layers: ["VK_LAYER_ACME_x"],
      blacklisted_layers: [TIMELINE],
      app_keys: ["/game"],
      override_paths: ["own"],
      ...OFF,
    };
    const files = {
      [`${IMPLICIT}/VkLayer_override.json`]: manifest(fields, "VK_LAYER_LUNARG_override"),
      "own/x.json": good(),
    };
    const found = await examine(files);
    expect(found("layer")).toEqual([]);
    expect(found("override")).toEqual(
      matching(
        /^warning override.manifest: For \/game, .*turns on VK_LAYER_ACME_x; blocks VK_LAYER_STRATA_timeline; hides VK_LAYER_PATH/,
      ),
    );
    expect((await examine(files, { OFF: "1" }))("override")).toEqual(matching(/^note.*It is off/));
    const global = manifest({ component_layers: [], ...OFF }, "VK_LAYER_LUNARG_override");
    const rivals = await examine({ [`${IMPLICIT}/a.json`]: global, [`${IMPLICIT}/b.json`]: global });
    expect(rivals("override").at(-1)).toMatch(/^error override.rivals/);
  });

  test("a bundle's override", async () => {
    const out = bundleBuilt(aBuild(TIMELINE), { out: join(scratchFolder(), "bundle") }).folder;
    const found = await examine({}, { XDG_CONFIG_DIRS: out });
    expect([found("layer"), found("override")]).toEqual([
      [],
      matching(/^warning override.manifest.*take the bundle out/),
    ]);
  });

  test("the variables of a bundle's start script", async () => {
    const out = bundleBuilt(aBuild(TIMELINE), { out: join(scratchFolder(), "bundle") }).folder;
    const found = await examine({}, { XDG_CONFIG_DIRS: join(out, "pinned") });
    expect(found("override")).toEqual(matching(/^warning override.bundle: A bundle turns on VK_LAYER_STRATA_timeline/));
  });

  test("our implicit installs, with the command that removes each, and others' implicit layers", async () => {
    const root = scratchFolder();
    await installBuilt(aBuild(META, TIMELINE), { env: { HOME: root }, mode: "implicit" });
    await installBuilt(aBuild(HANDLES), { prefix: join(root, "usr"), mode: "always" });
    writeFiles(root, { [`${IMPLICIT}/theirs.json`]: good(OFF) });
    expect((await examine({}, { VK_STRATA_BOTH_ENABLE: "1" }, { root }))("override")).toEqual(
      matching(
        /^warning override.implicit-install.*because of VK_STRATA_BOTH_ENABLE=1.*uninstall --layers both$/,
        /^warning.*unique_handles.*on in every program.*--layers unique-handles --prefix ~\/usr$/,
        /^note override.implicit-layers: On in every program: VK_LAYER_ACME_x /,
        /^warning override.variable: VK_STRATA_BOTH_ENABLE=1 switches/,
      ),
    );
  });

  test("an implicit layer that VK_LOADER_LAYERS_ENABLE turns on, unless its own variable forbids it", async () => {
    const files = { [`${IMPLICIT}/a.json`]: good({ enable_environment: { ON: "1" }, ...OFF }) };
    const env = { VK_LOADER_LAYERS_ENABLE: "*acme*", VK_LOADER_LAYERS_DISABLE: "~implicit~" };
    expect((await examine(files, env))("override.implicit")).toEqual(matching(/On in every program: VK_LAYER_ACME_x/));
    expect((await examine(files, { ...env, OFF: "1" }))("override.implicit")).toEqual([]);
  });

  test("the loader's settings file", async () => {
    const layers = [
      { name: "A", control: "on" },
      { name: "B", control: "off" },
    ];
    const settings_array = [{ layers }, { app_keys: ["/game"], layers: [{ control: "unordered_layer_location" }] }];
    const found = await examine({
      ".local/share/vulkan/loader_settings.d/vk_loader_settings.json": JSON.stringify({ settings_array }),
      "etc/vulkan/loader_settings.d/vk_loader_settings.json": "{",
    });
    expect(found("override")).toEqual(
      matching(
        /loader-settings.*not JSON/,
        /every program, it turns on A; turns off B; hides every layer.*For \/game, it forces no layer/,
      ),
    );
  });

  test("layers' settings files, of which the first counts", async () => {
    const files = {
      "vk_layer_settings.txt": "\ufeff# a = b\r\nStrata.Remote = x\r\n",
      ".local/share/vulkan/settings.d/vk_layer_settings.txt": "",
    };
    expect((await examine(files))("override")).toEqual(
      matching(/^warning override.layer-settings.*It sets strata.remote\. /, /^note.*sets nothing/),
    );
    expect((await examine(files, { VK_LAYER_SETTINGS_PATH: "~/gone" }))("override")).toEqual(
      matching(/^warning override.layer-settings-missing/, /^note/, /^note/),
    );
  });

  test("variables, and layers that they name in vain", async () => {
    const env = {
      VK_INSTANCE_LAYERS: `VK_LAYER_ACME_y:a,b:${TIMELINE}`,
      VK_LAYER_PATH: "~/own:~/gone",
      VK_SDK_PATH: "/sdk",
      VK_LOADER_DEBUG: "",
    };
    const found = await examine({ "own/x.json": good() }, env);
    expect(found("override")).toEqual(
      matching(
        /VK_INSTANCE_LAYERS=.*turns layers on.*unset VK_INSTANCE_LAYERS$/,
        /hides all explicit.*There is no ~\/gone/,
      ),
    );
    expect(found("layer")).toEqual(
      matching(/^error layer.unknown.*Did you mean "VK_LAYER_ACME_x"/, /Put ":" between/, /vkstrata install/),
    );
  });
});
