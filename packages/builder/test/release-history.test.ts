import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { findRegistry } from "@vkstrata/registry";
import { SILENT } from "../src/progress";
import { INSTALLED, ReleaseHistory } from "../src/release-history";
import { scratchFolder, writeFiles } from "./support/scratch";

/** One registry folder that each step overwrites, as an update of the system does. */
function site() {
  const [registry, build] = [scratchFolder(), scratchFolder()];
  const logged = [];
  const update = (text) => {
    writeFiles(registry, { "vk.xml": text });
    return new ReleaseHistory({ ...findRegistry(registry), spirvGrammar: undefined });
  };
  return {
    logged,
    copies: () => readdirSync(join(build, ".registries")).length,
    build: (text, layer = "a") =>
      update(text).noteUntold(join(build, layer), { ...SILENT, log: (line) => logged.push(line) }),
    /** Gives the text of the registry that it would compare with. */
    gen(text, layer = "a") {
      const history = update(text);
      const baseline = history.baseline(join(build, layer));
      const found = baseline && baseline !== INSTALLED ? readFileSync(join(baseline, "vk.xml"), "utf8") : baseline;
      history.noteTold(join(build, layer));
      return found;
    },
  };
}

test("gen compares a new folder with the installed registry, then with the last, and tells each change once", () => {
  const { gen, copies } = site();
  expect(["1", "1", "2", "2", "1"].map((text) => gen(text))).toEqual([INSTALLED, undefined, "1", undefined, "2"]);
  expect(copies()).toBe(1);
});

test.each([
  [["1"], "1", INSTALLED],
  [["1", "2"], "2", "1"],
  [["1", "2", "2", "3"], "4", "1"],
  [["1", "2"], "1", "2"],
])("after builds from %j, gen on %s compares with %s", (builds, text, baseline) => {
  const { build, gen } = site();
  builds.forEach((each) => build(each));
  expect(gen(text)).toBe(baseline);
});

test("a build points to gen only when the registry has just changed", () => {
  const { build, logged } = site();
  ["1", "1", "2", "2"].forEach((each) => build(each));
  expect(logged).toEqual([expect.stringContaining("`vkstrata gen`")]);
});

test("each layer has its own news, and a copy stays as long as one needs it", () => {
  const { gen, copies } = site();
  ["a", "b"].forEach((layer) => gen("1", layer));
  expect([gen("2", "a"), copies(), gen("2", "b"), copies()]).toEqual(["1", 2, "1", 1]);
});
