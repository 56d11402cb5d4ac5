import { appendFileSync, cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { loadModel, modelToJson, type LoadOptions } from "@vkstrata/model";
import * as builder from "../src/build";
import { folderWith, smallRegistry, withStruct } from "./support/small-registry";

jest.mock("../src/build", () => ({ buildModel: jest.fn(jest.requireActual("../src/build").buildModel) }));
const buildModel = jest.mocked(builder.buildModel);

let cache: string;
let registry: string;
const load = (options: LoadOptions = {}) => loadModel({ registry, ...options });
const entry = () => join(cache, readdirSync(cache)[0] ?? "");

function builds(action: () => unknown) {
  buildModel.mockClear();
  action();
  return buildModel.mock.calls.length > 0;
}

beforeEach(() => {
  process.env["VKSTRATA_CACHE_DIR"] = cache = folderWith();
  registry = folderWith({ "vk.xml": smallRegistry() });
});

test("the installed registry comes from the cache as it was built, with its bigints and without prototypes", () => {
  const built = loadModel({ supplements: true });
  expect(builds(() => loadModel({ supplements: true }))).toBe(false);
  const cached = loadModel({ supplements: true });
  expect(modelToJson(cached, 0) === modelToJson(built, 0)).toBe(true);
  expect(isDeepStrictEqual(cached.constants, built.constants)).toBe(true);
  expect(cached.constants["VK_WHOLE_SIZE"]?.value).toBe(2n ** 64n - 1n);
  expect(cached.bitmasks["VkQueueFlagBits"]?.flags[0]?.value).toBe(1n);
  expect(cached.structs["VkExtent2D"]).toBe(cached.structs["VkExtent2D"]);
  const records = [cached.structs, cached.handles, cached.aliases, cached.extensions["VK_KHR_surface"]?.enumFields];
  expect(records.map((record) => Object.getPrototypeOf(record))).toEqual([null, null, null, null]);
});

test("a cached load needs neither the XML parser nor zod", () => {
  load();
  jest.isolateModules(() => {
    for (const library of ["fast-xml-parser", "zod/v3"]) {
      jest.doMock(library, () => {
        throw new Error(`${library} was loaded`);
      });
    }
    jest.dontMock("../src/build");
    const fresh = jest.requireActual("@vkstrata/model");
    expect(fresh.loadModel({ registry }).headerVersion).toBe("7");
    expect(() => fresh.loadModel({ registry, cache: false })).toThrow("was loaded");
  });
  jest
    .dontMock("fast-xml-parser")
    .dontMock("zod/v3")
    .doMock("../src/build", () => builder);
});

test("a change to vk.xml, video.xml or the supplements is a miss", () => {
  load();
  writeFileSync(join(registry, "vk.xml"), smallRegistry().replace("</name> 7", "</name> 8"));
  expect(load().headerVersion).toBe("8");
  writeFileSync(join(registry, "video.xml"), "<registry/>");
  expect(load().videoStd).not.toBeNull();
  // This registry is too small to take them, which shows that they were tried.
  expect(() => load({ supplements: true })).toThrow("VK_EXT_frame_boundary supplement");
});

test("a change to the model's code is a miss", () => {
  const copy = folderWith();
  cpSync(join(__dirname, "../src"), copy, { recursive: true });
  const { cacheKey } = jest.requireActual(join(copy, "cache/key.ts"));
  const inputs = { vkXml: { path: "vk.xml", bytes: Buffer.from("") }, supplements: [] };
  const before = cacheKey(inputs);
  expect(cacheKey(inputs)).toBe(before);
  appendFileSync(join(copy, "build/enums.ts"), "\n");
  expect(cacheKey(inputs)).not.toBe(before);
});

test("warnings come again from the cache", () => {
  writeFileSync(join(registry, "vk.xml"), smallRegistry({ tables: "<moods/>" }));
  const onWarning = jest.fn();
  expect([builds(() => load({ onWarning })), builds(() => load({ onWarning }))]).toEqual([true, false]);
  expect(onWarning.mock.calls).toEqual([[expect.stringContaining("<moods>")], [expect.stringContaining("<moods>")]]);
});

test.each([
  ["emptied", () => Buffer.alloc(0)],
  ["cut", (bytes: Buffer) => bytes.subarray(0, -10)],
  [
    "changed in one letter",
    (bytes: Buffer) => Buffer.from(bytes.toString("latin1").replace("VK_SUCCESS", "VK_SUCCEED"), "latin1"),
  ],
])("a file that was %s is replaced", (_, damage) => {
  const expected = modelToJson(load());
  writeFileSync(entry(), damage(readFileSync(entry())));
  expect(builds(() => expect(modelToJson(load())).toBe(expected))).toBe(true);
  expect(builds(load)).toBe(false);
});

test("a folder that cannot be made is harmless", () => {
  process.env["VKSTRATA_CACHE_DIR"] = join(registry, "vk.xml", "cache");
  expect(load().headerVersion).toBe("7");
});

test("a writer that another overtakes leaves one whole file", () => {
  buildModel.mockImplementationOnce((inputs) => {
    load();
    return builder.buildModel(inputs);
  });
  load();
  expect(readdirSync(cache)).toHaveLength(1);
  expect(builds(load)).toBe(false);
});

test("it keeps eight files, and leaves others' files alone", () => {
  writeFileSync(join(cache, "notes.txt"), "");
  for (let index = 0; index < 12; index++) {
    writeFileSync(
      join(registry, "vk.xml"),
      smallRegistry(withStruct(`<member><type>float</type> <name>x${index}</name></member>`)),
    );
    load();
  }
  expect(readdirSync(cache)).toHaveLength(9);
  expect(readdirSync(cache)).toContain("notes.txt");
});

test("it lies under XDG_CACHE_HOME, unless it is turned off", () => {
  delete process.env["VKSTRATA_CACHE_DIR"];
  process.env["XDG_CACHE_HOME"] = cache;
  load({ cache: false });
  expect(readdirSync(cache)).toEqual([]);
  load();
  expect(readdirSync(join(cache, "vkstrata"))).toHaveLength(1);
});
