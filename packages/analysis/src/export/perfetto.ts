import { type CaptureRecord, readCapture, type RecordOf } from "@vkstrata/protocol";
import { type InputOptions, readCaptures } from "../read-captures";
import { BoundedTable } from "../stages/bounds";
import type { Emit } from "../stages/stage";
import { layOutTimeline } from "../timeline/lay-out";
import type { Slice, Track } from "../timeline/slice";
import { inPieces } from "./byte-writer";
import { PerfettoWriter } from "./perfetto-writer";

const MAX_COUNTER_TRACKS = 256;
const MAX_ID = 2 ** 31 - 1;
/** Keeps the arrows of different processes apart. */
const FLOWS_PER_PROCESS = 2 ** 36;

class ProcessTrace {
  private readonly root: number;
  private readonly pid: number;
  private readonly lanes = new Map<Track, number[]>();
  private last: { track: Track; lanes: number[] } | undefined;
  private readonly counters: BoundedTable<number>;
  private frameTimes: number | undefined;

  constructor(
    private readonly out: PerfettoWriter,
    { program, pid }: RecordOf<"process">,
    private readonly offsetNs: number,
    private readonly firstFlow: number,
  ) {
    this.pid = Math.min(pid, MAX_ID);
    this.root = out.track({ name: program, pid: this.pid });
    this.counters = new BoundedTable(MAX_COUNTER_TRACKS, (name) =>
      out.track({ name, parent: this.root, unit: "count" }),
    );
  }

  add(slice: Slice, track = this.trackOf(slice)): void {
    const { out } = this;
    const { record, children } = slice;
    const startNs = slice.startNs + this.offsetNs;
    const endNs = slice.endNs + this.offsetNs;
    const isInstant = startNs === endNs && !children?.length;
    out.begin(isInstant, track, startNs, slice, this.firstFlow);
    if (children) for (const child of children) this.add(child, track);
    if (!isInstant) out.end(track, endNs);

    if (record) this.addCounters(record, startNs, endNs);
  }

  private addCounters(record: CaptureRecord, startNs: number, endNs: number): void {
    const { out } = this;
    if (record.kind === "frame") {
      this.frameTimes ??= out.track({ name: "Frame time", parent: this.root, unit: "ns" });
      out.count(this.frameTimes, startNs, endNs - startNs);
    } else if (record.kind === "workload") {
      for (const counter in record.counters) {
        const value = record.counters[counter] ?? NaN;
        if (!Number.isFinite(value)) continue;
        out.count(this.counters.at(counter), startNs, value);
        out.count(this.counters.at(counter), endNs, 0);
      }
    }
  }

  private trackOf({ track, lane }: Slice): number {
    let lanes = track === this.last?.track ? this.last.lanes : this.lanes.get(track);
    if (!lanes) this.lanes.set(track, (lanes = []));
    if (track !== this.last?.track) this.last = { track, lanes };
    const { name, thread = 0 } = track;
    const isThread = thread > 0 && thread <= MAX_ID;
    return (lanes[lane] ??= this.out.track(
      isThread ? { name, pid: this.pid, tid: thread } : { name, parent: this.root },
    ));
  }
}

async function processOf(file: string): Promise<RecordOf<"process"> | undefined> {
  for await (const [first] of readCapture(file, { raw: true })) return first?.kind === "process" ? first : undefined;
  return undefined;
}

/** One trace of all captures, whose time starts with the earliest process. */
export async function* toPerfetto(files: readonly string[], options: InputOptions): AsyncGenerator<Uint8Array, void> {
  const processes: (RecordOf<"process"> | undefined)[] = [];
  for (const file of files) processes.push(await processOf(file));
  const firstMs = processes.reduce((least, process) => Math.min(least, process?.startUnixMs ?? Infinity), Infinity);
  const writer = new PerfettoWriter();
  for (const [index, { batches }] of readCaptures(files, options).entries()) {
    const process = processes[index];
    const trace =
      process && new ProcessTrace(writer, process, (process.startUnixMs - firstMs) * 1e6, index * FLOWS_PER_PROCESS);
    const layout = layOutTimeline();
    const emit: Emit = (record) => {
      if (record.kind === "slice") trace?.add(record);
    };
    yield* inPieces(writer.out, batches, (batch) => {
      for (const record of batch) layout.accept(record, emit);
    });
    layout.finish(emit);
    yield writer.out.take();
  }
}
