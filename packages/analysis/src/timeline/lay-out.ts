import type { RecordOf } from "@vkstrata/protocol";
import { BoundedTable, OTHERS } from "../stages/bounds";
import type { AnalysisRecord, Emit, Stage } from "../stages/stage";
import { workloadTypeOf } from "../stages/workload-types";
import { typeNoun } from "../text/describe-frames";
import { crashTitle } from "../text/describe-crash";
import { LabelSlices } from "./label-slices";
import { Lanes, MAX_LANES } from "./lanes";
import type { Slice, Track } from "./slice";

const MAX_TRACKS = 64;
const MAX_REMEMBERED_SUBMISSIONS = 4096;

type Call = RecordOf<"submission" | "present" | "wait" | "pipeline">;

function queueTracks(
  handle: string,
  name: string,
): { labels: LabelSlices; work: Lanes; signals: Track; hostLabels: Lanes } {
  const track = (part: string, group: Track["group"] = "gpu"): Track => ({
    key: `${handle} ${part}`,
    name: `${name} ${part}`,
    group,
  });
  return {
    labels: new LabelSlices(track("labels")),
    work: new Lanes(track("work")),
    signals: track("signals"),
    hostLabels: new Lanes(track("queue labels", "cpu")),
  };
}

interface Submitted {
  record: RecordOf<"submission">;
  call: number;
  /** When its workloads so far end. */
  endNs?: number;
}

class Layout {
  private readonly frames = new Lanes({ key: "frames", name: "Frames", group: "frames" }, 1);
  private readonly events = new Lanes({ key: "events", name: "Events", group: "events" }, 1);
  private readonly queueNames = new Map<string, string>();
  private readonly queues = new BoundedTable(MAX_TRACKS, (handle) =>
    queueTracks(handle, this.queueNames.get(handle) ?? `Queue ${handle}`),
  );
  private readonly threads = new BoundedTable(MAX_TRACKS, (id) => {
    const track: Track = {
      key: `thread ${id}`,
      name: `Thread ${id}`,
      group: "cpu",
      thread: id === OTHERS ? undefined : Number(id),
    };
    return { lanes: new Lanes(track, 1), lastSubmitted: undefined as Submitted | undefined };
  });
  /** A ring, by ID. */
  private readonly submissions: (Submitted | undefined)[] = new Array<undefined>(MAX_REMEMBERED_SUBMISSIONS);
  private flowCount = 0;
  /** A finding has no time of its own, and gets that of the call or frame before it. */
  private nowNs = 0;

  add(record: AnalysisRecord, emit: Emit): void {
    if (record.kind === "workload") this.addWorkload(record, emit);
    else if (record.kind === "submission") this.addSubmission(record, emit);
    else if (record.kind === "wait" || record.kind === "present" || record.kind === "pipeline")
      emit(this.callSlice(record));
    else if (record.kind === "queue") this.nameQueue(record);
    else if (record.kind === "frame") {
      this.nowNs = record.endNs;
      emit(this.frames.place(`Frame ${record.frame}`, "frame", record.startNs, record.endNs, record));
    } else if (record.kind === "queue_label") {
      const { label, startNs, endNs, depth } = record;
      if (depth < MAX_LANES)
        emit(this.queues.at(record.queue).hostLabels.place(label, "label", startNs, endNs, record, depth));
    } else if (record.kind === "finding") {
      if (record.message !== "") emit(this.events.place(record.id, "event", this.nowNs, this.nowNs, record));
    } else if (record.kind === "crash" || record.kind === "custom") {
      const name = record.kind === "crash" ? crashTitle(record) : record.name;
      emit(this.events.place(name, "event", record.timeNs, record.timeNs, record));
    }
  }

  finish(emit: Emit): void {
    for (const { labels } of this.queues.values()) labels.flush(emit);
  }

  private nameQueue({ handle, family, index }: RecordOf<"queue">): void {
    const name = `Queue ${family}.${index}`;
    const isTaken = [...this.queueNames.values()].includes(name);
    if (this.queueNames.size < MAX_TRACKS && !this.queueNames.has(handle))
      this.queueNames.set(handle, isTaken ? `${name} (${handle})` : name);
  }

  private callSlice(record: Call): Slice {
    this.nowNs = record.endNs;
    const category = record.kind === "submission" ? "submit" : record.kind;
    return this.threads
      .at(`${record.thread}`)
      .lanes.place(record.command, category, record.startNs, record.endNs, record);
  }

  private addSubmission(record: RecordOf<"submission">, emit: Emit): void {
    const thread = this.threads.at(`${record.thread}`);
    // The batches of one call share a slice.
    let call = thread.lastSubmitted?.record.startNs === record.startNs ? thread.lastSubmitted.call : undefined;
    if (call === undefined) {
      call = ++this.flowCount;
      emit(Object.assign(this.callSlice(record), { call, flows: [call] }));
    }
    this.submissions[record.id % MAX_REMEMBERED_SUBMISSIONS] = thread.lastSubmitted = {
      record,
      call,
      endNs: undefined,
    };
  }

  private submitted(id: number | undefined): Submitted | undefined {
    const known = id === undefined ? undefined : this.submissions[id % MAX_REMEMBERED_SUBMISSIONS];
    return known?.record.id === id ? known : undefined;
  }

  private addWorkload(record: RecordOf<"workload">, emit: Emit): void {
    const { labels, work } = this.queues.at(record.queue);
    // Work without a start is shown as early as it could have run.
    const startNs = record.gpuStartNs ?? Math.max(record.submitNs, work.endNs);
    const endNs = startNs + (record.gpuNs ?? 0);
    const type = workloadTypeOf(record);
    const slice = work.place(typeNoun(type), type, startNs, endNs, record);
    const submitted = this.submitted(record.submission);
    if (submitted) {
      slice.call = submitted.call;
      if (submitted.endNs === undefined) slice.flows = [submitted.call, ...this.signalFlows(submitted, slice, emit)];
      submitted.endNs = Math.max(submitted.endNs ?? 0, slice.endNs);
    }
    labels.add(record, startNs, endNs, emit);
    emit(slice);
  }

  /** Marks the end of each submission on another queue that this one waited for, and returns the arrows from there. */
  private signalFlows({ record }: Submitted, first: Slice, emit: Emit): number[] {
    return record.waits.flatMap(({ signalledBy, semaphore }) => {
      const signaller = this.submitted(signalledBy);
      if (signaller?.endNs === undefined || signaller.record.queue === record.queue) return [];
      const { queue, frame } = signaller.record;
      const atNs = Math.min(signaller.endNs, first.startNs);
      const flows = [++this.flowCount];
      const track = this.queues.at(queue).signals;
      emit({
        kind: "slice",
        track,
        lane: 0,
        name: `Signal ${semaphore}`,
        category: "event",
        startNs: atNs,
        endNs: atNs,
        frame,
        flows,
      });
      return flows;
    });
  }
}

/** Consumes all records, and emits a slice for each one that has a place in time. */
export function layOutTimeline(): Stage {
  const layout = new Layout();
  return { accept: (record, emit) => layout.add(record, emit), finish: (emit) => layout.finish(emit) };
}
