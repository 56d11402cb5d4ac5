import type { CaptureRecord, RecordOf } from "@vkstrata/protocol";
import { clip, clipLabels } from "../stages/bounds";
import { plainValues } from "../text/describe-crash";
import { formatBytes, formatLabels } from "../text/words";

export const MAX_FACTS = 100;
const MAX_FACT_LENGTH = 1000;

export type Fact = [name: string, value: string | number];

/** Takes the facts of one record. A subclass may have quicker ways with labels, and with parts that records share. */
export abstract class FactSink {
  protected count = 0;

  add(name: string, value: Fact[1] | undefined): void {
    if (value === undefined || value === "" || this.count === MAX_FACTS) return;
    this.count++;
    this.take(clip(name), typeof value === "string" ? clip(value, MAX_FACT_LENGTH) : value);
  }

  addLabels(labels: readonly string[]): void {
    this.add("labels", formatLabels(clipLabels(labels)));
  }

  addPart<Part extends object>(part: Part, tell: (part: Part, facts: FactSink) => void): void {
    tell(part, this);
  }

  protected abstract take(name: string, value: Fact[1]): void;
}

class FactList extends FactSink {
  readonly all: Fact[] = [];

  protected take(name: string, value: Fact[1]): void {
    this.all.push([name, value]);
  }
}

/** What there is to say of a slice's record, apart from its time and frame. */
export function factsOf(record: CaptureRecord | undefined): Fact[] {
  const facts = new FactList();
  if (record) tellFacts(record, facts);
  return facts.all;
}

export function tellFacts(record: CaptureRecord, facts: FactSink): void {
  switch (record.kind) {
    case "workload":
      tellWorkload(record, facts);
      return;
    case "submission":
      facts.add("queue", record.queue);
      facts.add("command buffers", record.commandBuffers);
      facts.add("waits for", record.waits.map(({ semaphore }) => semaphore).join(", "));
      facts.add("signals", record.signals.map(({ semaphore }) => semaphore).join(", "));
      facts.add("fence", record.fence);
      break;
    case "wait":
      facts.add("waits for", record.waitsFor === "gpu" ? "the GPU" : `the ${record.waitsFor}`);
      facts.add("objects", record.objects.join(", "));
      break;
    case "pipeline":
      facts.add("pipelines", record.count);
      break;
    case "finding":
      facts.add("severity", record.severity);
      facts.add("command", record.command);
      facts.add("message", record.message);
      break;
    case "crash":
      facts.add("verdict", record.verdict);
      break;
    case "custom":
      facts.add("layer", record.layer);
      for (const [name, value] of plainValues(record.values)) facts.add(name, value);
      break;
  }
  if ("result" in record) facts.add("result", record.result);
}

type Workload = RecordOf<"workload">;

function tellPass({ width, height, subpasses, attachments }: NonNullable<Workload["pass"]>, facts: FactSink): void {
  facts.add("render area", `${width} × ${height}`);
  if (subpasses > 1) facts.add("subpasses", subpasses);
  for (const { role, index, format, samples, load, store } of attachments) {
    const sampling = samples > 1 ? ` × ${samples}` : "";
    facts.add(`${role} ${index}`, `${format.replace("VK_FORMAT_", "")}${sampling}: ${load}, ${store}`);
  }
}

function tellSize({ x, y, z }: NonNullable<Workload["size"]>, facts: FactSink): void {
  facts.add("size", `${x} × ${y} × ${z}`);
}

function tellWorkload(workload: Workload, facts: FactSink): void {
  const { pass, size, bytes, counters } = workload;
  facts.addLabels(workload.labels);
  facts.add("command", workload.command);
  if (workload.type === "renderpass") facts.add("draws", workload.draws);
  if (pass) facts.addPart(pass, tellPass);
  if (size) facts.addPart(size, tellSize);
  if (bytes !== undefined) facts.add("writes", formatBytes(bytes));
  facts.add("pixels", workload.pixels);
  facts.add("primitives", workload.primitives);
  if (workload.gpuNs === undefined) facts.add("timing", "not measured");
  else if (workload.gpuStartNs === undefined) facts.add("timing", "its start was not measured");
  else if (workload.serialized) facts.add("timing", "ran alone, for the profile layer");
  for (const name in counters) facts.add(name, Number.isFinite(counters[name]) ? counters[name] : `${counters[name]}`);
}
