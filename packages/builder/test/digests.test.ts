import { symlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { sourceFiles } from "../src/digests";
import { scratchFolder } from "./support/scratch";

const empty = (paths: string[]) => Object.fromEntries(paths.map((path) => [path, ""]));
const sourcesOf = (folder: string) => sourceFiles(folder).map((path) => relative(folder, path));

test("test/ and build/ hold no sources at the top, and do below it", () => {
  const sources = ["layer.config.ts", "rules/build/a.ts", "rules/data.json", "src/test/a.cpp"];
  const others = [
    "notes.md",
    "trace.json",
    "test/a.ts",
    "build/a.cpp",
    "emitters/node_modules/a/index.js",
    "src/vkstrata-out/a.json",
  ];
  expect(sourcesOf(scratchFolder(empty([...sources, ...others])))).toEqual(sources);
});

test("a link that cannot be followed is no source", () => {
  const folder = scratchFolder(empty(["src/a.cpp"]));
  symlinkSync("loop", join(folder, "loop"));
  expect(sourcesOf(folder)).toEqual(["src/a.cpp"]);
});

test("links to folders count in src/ and rules/, once if they lead in a circle", () => {
  const parent = scratchFolder(empty(["common/a.ts", "layer/src/a.cpp"]));
  for (const link of ["layer/rules", "layer/sdk", "common/again"])
    symlinkSync(join(parent, "common"), join(parent, link));
  expect(sourcesOf(join(parent, "layer"))).toEqual(["rules/a.ts", "src/a.cpp"]);
});
