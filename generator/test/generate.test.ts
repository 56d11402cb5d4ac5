import { existsSync, mkdtempSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { generate, type Emitter, type EmitterInput } from "@vkstrata/generator";
import { projectOf, scratchFolder } from "./support/releases";

const scratch = scratchFolder();
let folder: string;
beforeEach(() => {
  folder = mkdtempSync(join(scratch, "out-"));
});

function emitter(name: string, files: Record<string, string>): Emitter {
  return { name, emit: () => Object.entries(files).map(([path, text]) => ({ path, text })) };
}
const gen = (emitters: Emitter[], only?: string) => generate(projectOf(emitters), {} as EmitterInput, folder, { only });
const read = (path: string) => readFileSync(join(folder, path), "utf8");

test("only what changed is written again", () => {
  expect(gen([emitter("a", { "sub/x.h": "1", "y.h": "2" })]).written).toEqual(["sub/x.h", "y.h"]);
  utimesSync(join(folder, "sub/x.h"), 1, 1);
  expect(gen([emitter("a", { "sub/x.h": "1", "y.h": "3" })])).toEqual({
    written: ["y.h"],
    unchanged: ["sub/x.h"],
    removed: [],
  });
  expect(statSync(join(folder, "sub/x.h")).mtimeMs).toBe(1000);
  expect(read("y.h")).toBe("3");
});

test("a file that was edited or deleted comes back", () => {
  const emitters = [emitter("a", { "x.h": "1", "y.h": "2" })];
  gen(emitters);
  writeFileSync(join(folder, "x.h"), "edited");
  rmSync(join(folder, "y.h"));
  expect(gen(emitters).written).toEqual(["x.h", "y.h"]);
});

test("stale files go, and files that it never wrote stay", () => {
  gen([emitter("a", { "x.h": "1", "old.h": "2" }), emitter("gone", { "z.h": "3" })]);
  writeFileSync(join(folder, "notes.txt"), "mine");
  expect(gen([emitter("a", { "x.h": "1" })]).removed).toEqual(["old.h", "z.h"]);
  expect(existsSync(join(folder, "old.h"))).toBe(false);
  expect(read("notes.txt")).toBe("mine");
});

test("`only` runs one emitter and leaves the files of the rest", () => {
  gen([emitter("a", { "x.h": "1", "old.h": "" }), emitter("b", { "y.h": "1" })]);
  const other = { name: "b", emit: jest.fn() };
  expect(gen([emitter("a", { "x.h": "2" }), other], "a")).toEqual({
    written: ["x.h"],
    unchanged: [],
    removed: ["old.h"],
  });
  expect(other.emit).not.toHaveBeenCalled();
  expect(read("y.h")).toBe("1");
  expect(gen([]).removed).toEqual(["x.h", "y.h"]);
});

test("an unknown emitter is an error that lists the real ones", () => {
  expect(() => gen([emitter("a", {}), emitter("b", {})], "c")).toThrow('no emitter named "c". Its emitters are: a, b.');
});

test.each(["../x.h", "a/../../x.h", join(scratch, "x.h"), "", "sub/", ".generated.json"])(
  "the path of case %# is refused before anything is written",
  (path) => {
    expect(() => gen([emitter("a", { "fine.h": "" }), emitter("b", { [path]: "" })])).toThrow(/The emitter b writes/);
    expect(existsSync(join(folder, "fine.h"))).toBe(false);
  },
);

test("two emitters cannot write one file", () => {
  expect(() => gen([emitter("a", { "x.h": "" }), emitter("b", { "./x.h": "" })])).toThrow(/and so does a\./);
});

test.each(["{", "null", '{"../outside.txt": "a"}'])("the damaged ledger %s removes nothing", (text) => {
  writeFileSync(join(scratch, "outside.txt"), "");
  writeFileSync(join(folder, ".generated.json"), text);
  expect(gen([emitter("a", { "x.h": "" })])).toEqual({ written: ["x.h"], unchanged: [], removed: [] });
  expect(existsSync(join(scratch, "outside.txt"))).toBe(true);
});

test("a file that cannot be written is named", () => {
  writeFileSync(join(folder, "sub"), "a file in place of a folder");
  expect(() => gen([emitter("a", { "sub/x.h": "" })])).toThrow(/Cannot write .*x\.h/);
});
