import { clip, clipLabels } from "../stages/bounds";
import type { Crash } from "../stages/crashes";
import type { ProcessSummary } from "../summarize";
import { crashTitle, describeWait, plainValues } from "./describe-crash";
import { escapeControls } from "./escape";
import type { Paint } from "./style";
import { counted, formatCount, indent, paragraphs, quoteLabels } from "./words";

const MAX_SHOWN_CRASHES = 2;
const MAX_SHOWN_ITEMS = 3;
const MAX_SHOWN_PARAMETERS = 6;
const MAX_LINE_LENGTH = 1000;

type Command = Crash["suspects"][number];

export function formatCrashes({ crashes, crashesLeftOut }: ProcessSummary, paint: Paint): string[] {
  const hidden = Math.max(0, crashes.length - MAX_SHOWN_CRASHES) + crashesLeftOut;
  return paragraphs(
    ...crashes.slice(0, MAX_SHOWN_CRASHES).map((crash) => formatCrash(crash, paint)),
    hidden > 0 ? [`and ${counted(hidden, "more dump")}`] : [],
  );
}

function formatCrash(crash: Crash, paint: Paint): string[] {
  const { suspects, waits, fault, dumpFile } = crash;
  const facts: [string, string][] = [];
  const list = <Item>(key: string, items: readonly Item[], describe: (item: Item) => string, leftOut = 0): void => {
    for (const item of items.slice(0, MAX_SHOWN_ITEMS)) facts.push([key, describe(item)]);
    const hidden = Math.max(0, items.length - MAX_SHOWN_ITEMS) + leftOut;
    if (hidden > 0) facts.push(["", `and ${formatCount(hidden)} more`]);
  };
  list(
    suspects.some(({ exact }) => exact === false) ? "one of" : "suspect",
    suspects,
    describeCommand,
    crash.suspectsLeftOut,
  );
  list(
    "stuck",
    waits.filter(({ outlook }) => outlook === "never" || outlook === "cycle"),
    describeWait,
  );
  if (fault?.description) facts.push(["fault", fault.description]);
  list("address", fault?.addresses ?? [], ({ address, place }) => `${address}${place && `: ${place}`}`);
  if (dumpFile) facts.push(["dump", dumpFile]);

  const line = (text: string): string => escapeControls(clip(text, MAX_LINE_LENGTH));
  const width = Math.max(0, ...facts.map(([key]) => key.length));
  return [
    `${paint(crash.reason === "requested" ? "bold" : "red", crashTitle(crash))}: ${line(crash.verdict)}`,
    ...indent(facts.map(([key, value]) => `${paint("dim", key.padEnd(width))}  ${line(value)}`)),
  ];
}

function describeCommand(command: Command): string {
  const all = plainValues(command.parameters).filter(([path]) => path !== "commandBuffer");
  const shown = all.slice(0, MAX_SHOWN_PARAMETERS).map(([path, value]) => `${path} = ${clip(value, 60)}`);
  if (all.length > shown.length) shown.push("…");
  const inside = command.labels.length > 0 ? ` inside ${quoteLabels(clipLabels(command.labels))}` : "";
  const pipeline = command.pipeline?.name ? `, with the pipeline "${command.pipeline.name}"` : "";
  return `${command.command}(${shown.join(", ")})${inside}${pipeline}`;
}
