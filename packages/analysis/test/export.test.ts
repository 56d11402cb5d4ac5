import { appendFileSync, copyFileSync, existsSync, linkSync, readFileSync, writeFileSync } from "node:fs";
import { Writable } from "node:stream";
import { setImmediate } from "node:timers/promises";
import type { RecordInput } from "@vkstrata/protocol";
import fc from "fast-check";
import { arbitraryRecords, PROCESS, SEED } from "../../protocol/test/support";
import { exportCaptures } from "../src";
import { writeToStream } from "../src/export/write-output";
import { finding, frame, HANG, useCaptures, workload } from "./support";

const { path, capture } = useCaptures();
const exportTo = (out: string, ...files: string[]) => exportCaptures(files, { format: "jsonl", out });
const output = () => readFileSync(path("out.jsonl"), "utf8");
const lines = () =>
  output()
    .split("\n")
    .slice(0, -1)
    .map((line) => JSON.parse(line));

async function exported(...records: RecordInput[]) {
  await exportTo(path("out.jsonl"), capture(records));
  return lines().slice(1);
}

describe("JSON Lines", () => {
  test("has the promised fields, even when they were not written", async () => {
    const records = await exported(
      { kind: "finding" },
      finding("a", { code: 12 }),
      { kind: "frame" },
      { kind: "workload" },
    );
    const empty = { frame: 0, labels: [] };
    expect(records).toMatchObject([
      {
        kind: "finding",
        ...empty,
        layer: "",
        id: "",
        severity: "error",
        message: "",
        command: "",
        objects: [],
        count: 0,
      },
      { kind: "finding", code: 12 },
      { kind: "frame", frame: 0 },
      { kind: "workload", ...empty, type: "renderpass", draws: 0, gpuNs: null, counters: {} },
    ]);
    expect(records[0]).not.toHaveProperty("code");
  });

  test("keeps every record and field, in order, with no raw control character", async () => {
    const property = fc.asyncProperty(arbitraryRecords, async (records) => {
      const plain = [
        workload(0, { labels: ["\x1b\n\x7f\x9b\u2028\u202e é 🙂"] }),
        // The first two have plain values, and the reader joins the others.
        ...records.filter(
          (record) => !["custom", "crash", "measurement"].includes(record.kind) && !("sequence" in record),
        ),
      ];
      const spell = (_: string, value: unknown) => (typeof value === "number" && !isFinite(value) ? `${value}` : value);
      expect(await exported(...plain)).toMatchObject(JSON.parse(JSON.stringify(plain, spell)));
      expect(output().replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u2028\u202e]/u);
    });
    await fc.assert(property, { seed: SEED, numRuns: 50 });
  });

  test("a custom record's values are plain, and cannot pass for built-in fields", async () => {
    const values = {
      kind: { text: "finding" },
      frame: { integer: -5 },
      toJSON: { flag: false },
      ratio: { real: NaN },
      ["__proto__"]: { real: 0.5 },
    };
    await exported({ kind: "custom", layer: "mine", name: "note", frame: 3, values });
    expect(lines()[1]).toMatchObject({ kind: "custom", layer: "mine", name: "note", frame: 3 });
    expect(output()).toContain('"values":{"kind":"finding","frame":-5,"toJSON":false,"ratio":"NaN","__proto__":0.5}');
  });

  test("a suspect's parameters are plain too", async () => {
    expect(await exported(HANG)).toMatchObject([
      { reason: "watchdog", suspects: [{ parameters: { groupCountX: 64 } }] },
    ]);
  });

  test("shows what a newer schema added, as base64", async () => {
    const unknownFields = Uint8Array.of(0xf8, 0x7f, 1);
    expect(
      await exported(
        { kind: "unknown", number: 999, bytes: Uint8Array.of(1, 2, 3) },
        { kind: "finding", unknownFields, objects: [{ unknownFields }] },
        { kind: "custom", values: { novel: { unknownFields } } },
      ),
    ).toMatchObject([
      { kind: "unknown", number: 999, bytes: "AQID" },
      { unknownFields: "+H8B", objects: [{ unknownFields: "+H8B" }] },
      { values: { novel: { unknownFields: "+H8B" } } },
    ]);
  });

  test("starts each capture with its process, and keeps what came before damage", async () => {
    const damaged = capture([frame(5)]);
    appendFileSync(damaged, Uint8Array.of(1, 0));
    await expect(exportTo(path("out.jsonl"), capture([frame(0)]), damaged)).rejects.toThrow("damaged record");
    expect(lines()).toMatchObject([PROCESS, { frame: 0 }, PROCESS, { frame: 5 }]);
  });
});

describe("the output", () => {
  test("is never a capture, under any name", async () => {
    const input = capture([frame(0)]);
    const bytes = readFileSync(input);
    linkSync(input, path("link"));
    copyFileSync(input, path("copy"));
    writeFileSync(path("empty"), "");
    for (const out of [input, path("link"), path("copy"), path("empty"), path("new.VKSTRATA")]) {
      await expect(exportTo(out, input, path("empty"))).rejects.toThrow("never overwritten");
    }
    expect([readFileSync(input), readFileSync(path("copy"))]).toEqual([bytes, bytes]);
    expect(existsSync(path("new.VKSTRATA"))).toBe(false);
  });

  test("is left alone when the input is no capture", async () => {
    writeFileSync(path("out.jsonl"), "earlier");
    writeFileSync(path("notes"), "hello");
    await expect(exportTo(path("out.jsonl"), path("notes"))).rejects.toThrow("not a vkstrata capture");
    expect(output()).toBe("earlier");
  });

  test("gives a clear error for a bad path or format", async () => {
    await expect(exportTo(path("no", "out"), capture([]))).rejects.toThrow(
      `Cannot write ${path("no", "out")}: no such`,
    );
    await expect(exportTo(path(), capture([]))).rejects.toThrow(/Cannot write .*directory/);
    await expect(exportCaptures([], { format: "xml" as never })).rejects.toThrow(/"xml".*jsonl/);
  });

  test("is standard output by default", async () => {
    let text = "";
    const write = jest.spyOn(process.stdout, "write").mockImplementation((piece, done) => {
      text += piece;
      (done as unknown as () => void)();
      return true;
    });
    await exportCaptures([capture([])], { format: "jsonl" }).finally(() => write.mockRestore());
    expect(JSON.parse(text)).toMatchObject(PROCESS);
  });

  test("waits for a slow reader, and stops quietly when that has gone", async () => {
    let produced = 0;
    async function* pieces() {
      while (produced < 100) yield `${++produced}`;
    }
    const pending: ((error?: Error) => void)[] = [];
    const writing = writeToStream(
      pieces(),
      new Writable({ write: (_piece, _encoding, done) => pending.push(done) }),
      "it",
    );
    await setImmediate();
    expect(produced).toBe(1);
    pending[0]!();
    await setImmediate();
    pending[1]!(Object.assign(new Error("broken pipe"), { code: "EPIPE" }));
    await writing;
    expect(produced).toBe(2);
  });
});
