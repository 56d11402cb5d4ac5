import { mkdirSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { UserError } from "@vkstrata/registry";
import { findCaptures, readCapture, writeCapture } from "../src";
import { PROCESS, readAll, useTemporaryFolder } from "./support";

const path = useTemporaryFolder();

test("a written file reads back in several batches, with progress up to its size", async () => {
  const frames = Array.from({ length: 40_000 }, (_, frame) => ({ kind: "frame", frame, endNs: frame * 1e7 }) as const);
  await writeCapture(path("a.vkstrata"), [[PROCESS], frames]);
  const progress: number[] = [];
  const sizes: number[] = [];
  for await (const batch of readCapture(path("a.vkstrata"), { onProgress: (done) => progress.push(done) })) {
    sizes.push(batch.length);
  }
  expect(sizes.reduce((sum, size) => sum + size)).toBe(40_001);
  expect(Math.max(...sizes)).toBeLessThan(10_000);
  expect(progress.length).toBeGreaterThan(1);
  expect(progress.at(-1)).toBe(statSync(path("a.vkstrata")).size);
});

test("writing never replaces a file", async () => {
  await writeCapture(path("a"), [[PROCESS]]);
  await expect(writeCapture(path("a"), [])).rejects.toThrow(/Cannot write .*already exists/);
  expect((await readAll(path("a"))).records).toEqual([PROCESS]);
});

test("messages name the file", async () => {
  writeFileSync(path("empty"), "");
  writeFileSync(path("text"), "hello");
  expect((await readAll(path("empty"))).warnings).toEqual([expect.stringContaining(`${path("empty")}, byte 0`)]);
  expect((await readAll(path("text"))).error?.message).toContain(`${path("text")}, byte 0`);
  const { error } = await readAll(path("absent"));
  expect(error).toBeInstanceOf(UserError);
  expect(error?.message).toContain(`Cannot read ${path("absent")}: no such file`);
});

describe("findCaptures", () => {
  test("searches a folder at any depth, in order, without following links to folders", () => {
    const captures = ["a-9.vkstrata", "a-9-2.vkstrata", "a-10.VKSTRATA", "b.vkstrata/deep/c.vkstrata"].map((name) =>
      path(name),
    );
    for (const file of [path("notes.txt"), ...captures].reverse()) {
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, "");
    }
    symlinkSync(path(), path("loop"));
    symlinkSync(path("notes.txt"), path("link.vkstrata"));
    expect(findCaptures(path())).toEqual([...captures, path("link.vkstrata")]);
  });

  test("takes a file of any name", () => {
    writeFileSync(path("renamed.bin"), "");
    expect(findCaptures(path("renamed.bin"))).toEqual([path("renamed.bin")]);
  });

  test("explains an empty folder and a missing path", () => {
    expect(() => findCaptures(path())).toThrow(/holds no .vkstrata file.*vkstrata run/);
    expect(() => findCaptures(path("absent"))).toThrow(`Cannot read ${path("absent")}: no such file`);
  });
});
