import type { FindingGroup } from "@vkstrata/analysis";
import {
  counted,
  describeCost,
  describeMessage,
  describePlace,
  formatCount,
  formatObject,
  specificationUrl,
} from "@vkstrata/analysis/wording";
import type { ProcessReport } from "@vkstrata/viewer";
import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { Badge, Card, type FactRow, Facts, usePaged } from "./parts";
import { viewOfFrame } from "./timeline/view";

export interface Filter {
  text: string;
  layer: string;
  hiddenSeverities: readonly string[];
}

export const NO_FILTER: Filter = { text: "", layer: "", hiddenSeverities: [] };

interface FindingsProps {
  process: ProcessReport;
  filter: Filter;
  onFilter: (filter: Filter) => void;
  onFrame: (frame: number) => void;
}

function searchText({ id, command, message, fix, code, places, objects }: FindingGroup): string {
  return [id, command, message, fix, code, ...places.flatMap(({ labels }) => labels), ...objects.map(formatObject)]
    .join("\n")
    .toLowerCase();
}

export function Findings({ process, filter, onFilter, onFrame }: FindingsProps): VNode {
  const { findings } = process.summary;
  const { text, layer, hiddenSeverities } = filter;
  const matching = useMemo(
    () =>
      findings.filter(
        (group) =>
          !hiddenSeverities.includes(group.severity) &&
          (layer === "" || group.layer === layer) &&
          searchText(group).includes(text.trim().toLowerCase()),
      ),
    [findings, filter],
  );
  const [shown, more] = usePaged(matching, 30);
  const layers = [...new Set(findings.map((group) => group.layer))];
  const toggle = (severity: string): void =>
    onFilter({
      ...filter,
      hiddenSeverities: hiddenSeverities.includes(severity)
        ? hiddenSeverities.filter((other) => other !== severity)
        : [...hiddenSeverities, severity],
    });

  const tools = findings.length > 0 && (
    <>
      {[...new Set(findings.map(({ severity }) => severity))].map((severity) => (
        <label key={severity} class="check">
          <input type="checkbox" checked={!hiddenSeverities.includes(severity)} onChange={() => toggle(severity)} />
          {severity}{" "}
          <span class="muted">{formatCount(findings.filter((group) => group.severity === severity).length)}</span>
        </label>
      ))}
      {layers.length > 1 && (
        <select
          aria-label="Layer"
          value={layer}
          onChange={(event) => onFilter({ ...filter, layer: event.currentTarget.value })}
        >
          <option value="">All layers</option>
          {layers.map((name) => (
            <option key={name} value={name}>
              {name}
            </option>
          ))}
        </select>
      )}
      <input
        type="search"
        aria-label="Filter findings"
        placeholder="Filter findings"
        value={text}
        onInput={(event) => onFilter({ ...filter, text: event.currentTarget.value })}
      />
    </>
  );
  return (
    <Card id="findings" title="Findings" tools={tools}>
      {matching.length === 0 && (
        <p class="muted">{findings.length === 0 ? "No layer reported anything." : "No finding matches."}</p>
      )}
      {shown.map((group) => (
        <Finding
          key={JSON.stringify([group.layer, group.id, group.site])}
          group={group}
          process={process}
          onFrame={onFrame}
        />
      ))}
      {more}
    </Card>
  );
}

function Finding({
  group,
  process,
  onFrame,
}: { group: FindingGroup } & Pick<FindingsProps, "process" | "onFrame">): VNode {
  const { id, layer, severity, count, frame, objects, places, fix, spec, code } = group;
  const url = specificationUrl(id);
  const link = url && (
    <a href={url} target="_blank" rel="noreferrer">
      Open the specification
    </a>
  );
  const when = `${count > 1 ? "from" : "in"} frame ${frame}`;
  const facts: FactRow[] = [
    ["fix", fix],
    ["cost", describeCost(group, process.summary.frameTimes?.frames ?? 0)],
    ...places.map((place): FactRow => ["inside", describePlace(place)]),
    ...objects.map((object): FactRow => [object.role || "object", <code>{formatObject(object)}</code>]),
    [
      "spec",
      (spec || link) && (
        <>
          {spec} {link}
        </>
      ),
    ],
    ["PerfDoc code", code],
  ];
  return (
    <article class="finding">
      <div class="line wraps">
        <Badge kind={severity} />
        <h3>
          <code>{id}</code>
        </h3>
        <span class="muted">
          {layer}, {counted(count, "time")}{" "}
          {viewOfFrame(process, frame) ? (
            <button class="link" onClick={() => onFrame(frame)}>
              {when}
            </button>
          ) : (
            when
          )}
        </span>
      </div>
      <p class="message">{describeMessage(group)}</p>
      <Facts facts={facts} />
    </article>
  );
}
