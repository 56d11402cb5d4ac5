import { createWorld, openGpu, startApp } from "@vkstrata/testkit";
import { recorded } from "./support";

const FILE = "vk_layer_settings.txt";
const DEFAULTS = {
  count: 10,
  ratio: 0.5,
  verbose: false,
  title: 'a "quoted" \\ title',
  periodic: false,
  frames: "1 2",
};
const options = (more) => ({
  layers: ["test-layer"],
  ...more,
  settings: { "test-layer.actions": "record", ...more.settings },
});

/** The values that the test layer ends up with, and what it said about them. */
function load(more = {}) {
  const app = startApp(options(more));
  app.createInstance();
  app.createInstance();
  app.close();
  return { values: recorded(app.world, "settings")[0], warnings: app.stderr.split("\n").filter(Boolean) };
}

test("the defaults are those of layer.config.ts", () => {
  expect(load()).toEqual({ values: DEFAULTS, warnings: [] });
});

test("each source beats the next", () => {
  const sources = [
    { settings: { "test-layer.count": 1 } },
    { env: { OLD_TOOL_COUNT: "2" } },
    { fileSettings: { "test-layer.count": 3 } },
    { instanceSettings: { "test-layer.count": 4 } },
    { files: { "old_tool.json": '{ "oldCount": 5 }' } },
  ];
  const counts = sources.map((_, index) => load(Object.assign({}, ...sources.slice(index))).values.count);
  expect(counts).toEqual([1, 2, 3, 4, 5]);
});

test.each(["settings", "fileSettings", "instanceSettings"])("every type is read from %s", (source) => {
  const given = { count: 7, ratio: 0.25, verbose: true, title: "né, 1 = 2", mode: "PERIODIC", frames: [4, 5, 6] };
  const keyed = Object.fromEntries(Object.entries(given).map(([key, value]) => [`test-layer.${key}`, value]));
  const values = { count: 7, ratio: 0.25, verbose: true, title: "né, 1 = 2", periodic: true, frames: "4 5 6" };
  expect(load({ [source]: keyed })).toEqual({ values, warnings: [] });
});

test("a layer's own key beats the one for all layers, which beats the replaced layer's", () => {
  const lines = ["strata_test_layer.count = 1", "strata.count = 2", "khronos_validation.oldCount = 3"];
  const other = "\nkhronos_validation.enables = ALL\nlunarg_api_dump.file = true\nstrata.of_another_layer = 1";
  const results = lines.map((_, index) => load({ files: { [FILE]: lines.slice(index).join("\n") + other } }));
  expect(results.map(({ values }) => values.count)).toEqual([1, 2, 3]);
  expect(results.flatMap(({ warnings }) => warnings)).toEqual([]);
});

test.each([
  ["a file", { files: { "a/mine.txt": "strata.count = 3" }, env: { VK_LAYER_SETTINGS_PATH: "a/mine.txt" } }],
  ["a folder", { files: { [`a/${FILE}`]: "strata.count = 3" }, env: { VK_LAYER_SETTINGS_PATH: "a" } }],
  [
    "the user's folder",
    { files: { [`a/vulkan/settings.d/${FILE}`]: "strata.count = 3" }, env: { XDG_DATA_HOME: "a" } },
  ],
  ["the old tool's variable", { files: { "b.json": '{"oldCount": 3}' }, env: { OLD_TOOL_CONFIG: "b.json" } }],
])("settings are found through %s", (_, more) => {
  expect(load(more).values.count).toBe(3);
});

describe("a file as people save it", () => {
  const text =
    '# Mine\n\n\tStrata_Test_Layer.COUNT\t=\t0x10  # hex\nstrata_test_layer.title = "é # kept"\nstrata.verbose=On';
  const json = '{\n // mine\n "oldCount": 16.0, "log": { "verbose": true }, "frame_list": [8, 9]\n}';
  const utf16 = (content) => Buffer.from(`\ufeff${content}`, "utf16le");

  test.each([
    ["CRLF", (content) => content.replaceAll("\n", "\r\n")],
    ["a byte-order mark", (content) => `\ufeff${content}`],
    ["UTF-16LE", utf16],
    ["UTF-16BE", (content) => utf16(content).swap16()],
  ])("reads the same with %s", (_, save) => {
    const common = { ...DEFAULTS, count: 16, verbose: true };
    expect(load({ files: { [FILE]: save(text) } })).toEqual({ values: { ...common, title: "é # kept" }, warnings: [] });
    const old = load({ files: { "old_tool.json": save(json) } });
    expect(old).toEqual({ values: { ...common, frames: "8 9" }, warnings: [] });
  });
});

test.each([
  ["strata_test_layer.cuont = 3", /line 1: there is no setting "cuont"; did you mean count\?/],
  ["strata.verbos = true", /no setting "verbos"; did you mean verbose\?/],
  ["test_layer.count = 3", /no layer is called "test_layer"; did you mean strata_test_layer\?/],
  ["strata_test_layer.mode = periodc", /"periodc" is not one of default, periodic \(did you mean periodic\?\)/],
  ["strata_test_layer.verbose = ture", /did you mean true\?/],
  ["strata_test_layer.count = 0", /ignoring count: 0 is below the minimum, 1/],
  ["strata_test_layer.count = 99999999999999999999", /is not a whole number/],
  ["strata_test_layer.ratio = 0,25", /"0,25" is not a number, such as 0.5/],
  ["strata_test_layer.frames = 3, \x1b[2J", /"\\x1b\[2J" is not a whole number/],
  ["strata_test_layer.count 3", /line 1: ignoring .*; write it as layer.key = value/],
])("%j draws one warning and changes nothing", (line, warning) => {
  expect(load({ files: { [FILE]: line } })).toEqual({ values: DEFAULTS, warnings: [expect.stringMatching(warning)] });
});

test.each([
  [
    "an unknown variable",
    { env: { VK_STRATA_TEST_LAYER_RATOI: "1" } },
    /VK_STRATA_TEST_LAYER_RATOI.*did you mean ratio/,
  ],
  ["an unknown chained key", { instanceSettings: { "test-layer.titel": "x" } }, /did you mean title/],
  ["a missing file", { env: { VK_LAYER_SETTINGS_PATH: "none.txt" } }, /cannot read settings from "none.txt": No such/],
  ["a huge file", { files: { [FILE]: "#".repeat(2 ** 20 + 1) } }, /at most 1 MiB/],
  ["an endless file", { env: { VK_LAYER_SETTINGS_PATH: "/dev/zero" } }, /at most 1 MiB/],
  ["cut JSON", { files: { "old_tool.json": '{ "oldCount": 5,\n' } }, /not valid JSON.*line 2/],
  ["deep JSON", { files: { "old_tool.json": `{"a":${"[".repeat(100_000)}` } }, /nests more than 32 deep/],
  ["a JSON null", { files: { "old_tool.json": '{ "oldCount": null }' } }, /ignoring count: it takes one value, not 0/],
  ["a legacy code page", { files: { [FILE]: Buffer.from("other.a = é # é", "latin1") } }, /line 1 is not UTF-8/],
  ["JSON that is no object", { files: { "old_tool.json": "[1]" } }, /must hold one object/],
])("%s draws one warning and changes nothing", (_, more, warning) => {
  expect(load(more)).toEqual({ values: DEFAULTS, warnings: [expect.stringMatching(warning)] });
});

test("a bad value leaves the next source's in force", () => {
  const { values } = load({ settings: { "test-layer.count": "many" }, fileSettings: { "test-layer.count": 3 } });
  expect(values.count).toBe(3);
});

test("each instance has its own settings, which outlive the others", () => {
  const app = createWorld(options({})).start();
  const withCount = (count) => {
    const pValues = Int32Array.of(count);
    const setting = {
      pLayerName: "VK_LAYER_STRATA_test_layer",
      pSettingName: "count",
      type: 1,
      valueCount: 1,
      pValues,
    };
    return app.createInstance({
      messenger: false,
      pNext: [{ $type: "VkLayerSettingsCreateInfoEXT", pSettings: [setting] }],
    });
  };
  const [first, second] = [withCount(21), withCount(22)];
  app.vk.vkDestroyInstance({ instance: first });
  withCount(23);
  openGpu({ app, instance: second });
  app.close();
  expect(recorded(app.world, "settings").map(({ count }) => count)).toEqual([21, 22, 23, 22]);
});

test("a program can turn VK_EXT_layer_settings on, which the driver never sees", () => {
  // As `vkstrata run` sets it, for loaders that predate the extension.
  const env = { VK_LOADER_DISABLE_INST_EXT_FILTER: "1" };
  const app = startApp({ env, layers: ["timeline"], driver: { test: { record: ["vkCreateInstance"] } } });
  app.createInstance({ extensions: ["VK_EXT_layer_settings"] });
  const [{ params }] = app.driver.calls("vkCreateInstance");
  expect(params.pCreateInfo.ppEnabledExtensionNames).not.toContain("VK_EXT_layer_settings");
});
