import type { CaptureRecord, RecordOf } from "@vkstrata/protocol";
import { clip, clipLabels } from "../stages/bounds";
import { plainValues } from "../text/describe-crash";
import { formatBytes, formatLabels } from "../text/words";

const MAX_FACTS = 100;
const MAX_FACT_LENGTH = 1000;

export type Fact = [name: string, value: string | number];

/** What there is to say of a slice's record, apart from its time and frame. */
export function factsOf(record: CaptureRecord | undefined): Fact[] {
  const facts: Fact[] = [];
  const add: Add = (name, value) => {
    if (value === undefined || value === "" || facts.length === MAX_FACTS) return;
    facts.push([clip(name), typeof value === "string" ? clip(value, MAX_FACT_LENGTH) : value]);
  };
  switch (record?.kind) {
    case "workload":
      addWorkload(record, add);
      break;
    case "submission":
      add("queue", record.queue);
      add("command buffers", record.commandBuffers);
      add("waits for", record.waits.map(({ semaphore }) => semaphore).join(", "));
      add("signals", record.signals.map(({ semaphore }) => semaphore).join(", "));
      add("fence", record.fence);
      break;
    case "wait":
      add("waits for", record.waitsFor === "gpu" ? "the GPU" : `the ${record.waitsFor}`);
      add("objects", record.objects.join(", "));
      break;
    case "pipeline":
      add("pipelines", record.count);
      break;
    case "finding":
      add("severity", record.severity);
      add("command", record.command);
      add("message", record.message);
      break;
    case "crash":
      add("verdict", record.verdict);
      break;
    case "custom":
      add("layer", record.layer);
      for (const [name, value] of plainValues(record.values)) add(name, value);
      break;
  }
  if (record && "result" in record) add("result", record.result);
  return facts;
}

type Add = (name: string, value: string | number | undefined) => void;

function addWorkload(workload: RecordOf<"workload">, add: Add): void {
  const { pass, size, bytes, counters } = workload;
  add("labels", formatLabels(clipLabels(workload.labels)));
  add("command", workload.command);
  if (workload.type === "renderpass") add("draws", workload.draws);
  if (pass) add("render area", `${pass.width} × ${pass.height}`);
  if (pass && pass.subpasses > 1) add("subpasses", pass.subpasses);
  for (const { role, index, format, samples, load, store } of pass?.attachments ?? []) {
    const sampling = samples > 1 ? ` × ${samples}` : "";
    add(`${role} ${index}`, `${format.replace("VK_FORMAT_", "")}${sampling}: ${load}, ${store}`);
  }
  if (size) add("size", `${size.x} × ${size.y} × ${size.z}`);
  if (bytes !== undefined) add("writes", formatBytes(bytes));
  add("pixels", workload.pixels);
  add("primitives", workload.primitives);
  if (workload.gpuNs === undefined) add("timing", "not measured");
  else if (workload.gpuStartNs === undefined) add("timing", "its start was not measured");
  else if (workload.serialized) add("timing", "ran alone, for the profile layer");
  for (const name in counters) add(name, Number.isFinite(counters[name]) ? counters[name] : `${counters[name]}`);
}
