import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { findRegistry, UserError } from "@vkstrata/registry";

const SDK_XML = "sdk/share/vulkan/registry/vk.xml";
const SDK_GRAMMAR = "sdk/include/spirv/unified1/spirv.core.grammar.json";

let root: string;
const at = (path: string) => join(root, path);

function create(...paths: string[]) {
  for (const path of paths.map(at)) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, "");
  }
}

beforeEach(() => {
  root = mkdtempSync(join(tmpdir(), "vkstrata-registry-"));
  delete process.env["VKSTRATA_REGISTRY"];
  delete process.env["VULKAN_SDK"];
});
afterEach(() => rmSync(root, { recursive: true }));

test("the flag beats VKSTRATA_REGISTRY, which beats the SDK, which beats the system", () => {
  create("flag/vk.xml", "environment/vk.xml", SDK_XML);
  expect(findRegistry().vkXml).toMatch(/^\/usr\/(local\/)?share\/vulkan\/registry\/vk\.xml$/);
  process.env["VULKAN_SDK"] = at("sdk");
  expect(findRegistry().vkXml).toBe(at(SDK_XML));
  process.env["VKSTRATA_REGISTRY"] = at("environment");
  expect(findRegistry().vkXml).toBe(at("environment/vk.xml"));
  expect(findRegistry(at("flag")).vkXml).toBe(at("flag/vk.xml"));
});

test.each([
  ["my files/vk-new.xml", "my files/vk-new.xml"],
  ["sdk", SDK_XML],
  ["headers", "headers/registry/vk.xml"],
  ["docs", "docs/xml/vk.xml"],
])("%s leads to %s", (given, file) => {
  create(file);
  expect(findRegistry(at(given))).toMatchObject({ vkXml: at(file), directory: dirname(at(file)) });
});

test("video.xml and validusage.json come only from beside vk.xml", () => {
  create("bare/vk.xml", "full/vk.xml", "full/video.xml", "full/validusage.json");
  process.env["VKSTRATA_REGISTRY"] = at("full");
  expect(findRegistry()).toMatchObject({ videoXml: at("full/video.xml"), validUsage: at("full/validusage.json") });
  expect(findRegistry(at("bare"))).toMatchObject({ videoXml: undefined, validUsage: undefined });
});

test("the SPIR-V grammar comes from beside the registry, else from the SDK", () => {
  create("a/vk.xml", "b/vk.xml", "b/spirv.core.grammar.json", SDK_GRAMMAR);
  process.env["VULKAN_SDK"] = at("sdk");
  expect(findRegistry(at("a")).spirvGrammar).toBe(at(SDK_GRAMMAR));
  expect(findRegistry(at("b")).spirvGrammar).toBe(at("b/spirv.core.grammar.json"));
});

test("a named place without a registry is an error that says which setting named it", () => {
  expect(() => findRegistry(root)).toThrow(UserError);
  expect(() => findRegistry(root)).toThrow(`${at("vk.xml")}: no such file. Set --registry`);
  process.env["VKSTRATA_REGISTRY"] = at("nowhere");
  expect(() => findRegistry()).toThrow(`${at("nowhere")}: no such file or folder. Set VKSTRATA_REGISTRY`);
});
