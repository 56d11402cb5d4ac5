import { createHash } from "node:crypto";
import type { InputOptions } from "../read-captures";
import { crashesAsFindings } from "../stages/crashes";
import type { FindingGroup } from "../stages/finding-groups";
import { type ProcessSummary, summarize } from "../summarize";
import { describeCost, describeMessage, describePlace, specificationUrl } from "../text/describe-finding";
import { escapeControls } from "../text/escape";
import { formatObject } from "../text/words";

const SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";
const LEVELS: Partial<Record<string, string>> = { error: "error", warning: "warning", performance: "warning" };
const MAX_COUNT = 2 ** 31 - 1;

/** One result for each process, layer and ID, and one for each crash. */
export async function* toSarif(files: readonly string[], options: InputOptions): AsyncGenerator<string, void> {
  const { processes } = await summarize(files, options);
  const rules = new Map<string, { index: number; rule: object }>();
  const results = processes.flatMap((process) =>
    [...crashesAsFindings(process.crashes), ...process.findings].map((group) => {
      const ruleId = group.id || "(no ID)";
      if (!rules.has(ruleId)) rules.set(ruleId, { index: rules.size, rule: ruleOf(ruleId, group) });
      return { ruleId, ruleIndex: rules.get(ruleId)?.index, ...resultOf(group, process) };
    }),
  );
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- The file is outside of what is compiled.
  const { version } = require("../../package.json") as { version: string };
  const driver = { name: "vkstrata", semanticVersion: version, rules: [...rules.values()].map(({ rule }) => rule) };
  const json = JSON.stringify({ $schema: SCHEMA, version: "2.1.0", runs: [{ tool: { driver }, results }] }, null, 2);
  yield `${json.replace(/[\x7f-\uffff]+/g, escapeControls)}\n`;
}

/** In SARIF, braces mark placeholders and `[a](b)` is a link. */
function messageOf(text: string): { text: string } {
  return { text: text.replace(/[{}]/g, "$&$&").replaceAll("](", "] (") };
}

function ruleOf(id: string, { layer, severity, spec, fix }: FindingGroup): object {
  return {
    id,
    shortDescription: messageOf(id),
    fullDescription: messageOf(spec || `A check of the ${layer} layer.`),
    help: messageOf(fix || spec || "The message says what is wrong."),
    helpUri: specificationUrl(id),
    defaultConfiguration: { level: LEVELS[severity] ?? "note" },
    properties: { tags: [...new Set([layer, severity])] },
  };
}

function resultOf(group: FindingGroup, { program, pid, frameTimes }: ProcessSummary): object {
  const { layer, id, severity, count, frame, command, objects, places, fix, cost, costUnit, code } = group;
  const costText = describeCost(group, frameTimes?.frames ?? 0);
  const lines = [
    describeMessage(group) || id || severity,
    ...objects.map((object) => `${object.role || "object"}: ${formatObject(object)}`),
    ...places.map((place) => `Inside ${describePlace(place)}`),
    costText && `Cost: ${costText}`,
    fix && `Fix: ${fix}`,
  ];
  const logicalLocations = [
    ...(command ? [{ name: command, kind: "function" }] : []),
    ...[...new Set(places.map(({ labels }) => labels.join("/")))].map((path) => ({ fullyQualifiedName: path })),
  ];
  // A capture knows no source file, and code-scanning services want some file, so the program stands in.
  const uri = encodeURIComponent(Buffer.from(program).toString()) || "program";
  return {
    level: LEVELS[severity] ?? "note",
    message: messageOf(lines.filter(Boolean).join("\n")),
    locations: [{ physicalLocation: { artifactLocation: { uri }, region: { startLine: 1 } }, logicalLocations }],
    occurrenceCount: Math.min(Math.max(1, count), MAX_COUNT),
    partialFingerprints: {
      "finding/v1": createHash("sha256")
        .update(JSON.stringify([program, layer, id, ...(group.site ? [group.site] : [])]))
        .digest("hex"),
    },
    properties: { layer, severity, pid, frame, code, cost, costUnit },
  };
}
