import type { LabelRow, LabelTotals } from "@vkstrata/analysis";
import {
  escapeControls,
  formatAmount,
  formatDuration,
  formatLabels,
  formatShare,
  timedLayer,
} from "@vkstrata/analysis/wording";
import type { ProcessReport } from "@vkstrata/viewer";
import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { Card, usePaged } from "./parts";

type Cell = string | number | undefined;

interface Column {
  name: string;
  /** Only a column of numbers has one. */
  format?: (value: number) => string;
  cells: Cell[];
}

const SINGLE_FRAME: LabelTotals["frames"] = { all: 1, timed: 1, sampled: 1 };

function columnsOf(
  rows: readonly (LabelRow & { type?: string })[],
  counterNames: readonly string[],
  frames: LabelTotals["frames"],
): Column[] {
  const allNs = rows.reduce((sum, { gpuNs = 0 }) => sum + gpuNs, 0);
  const numbers = (
    name: string,
    over: number,
    read: (row: LabelRow) => number | null | undefined,
    format = formatAmount,
  ): Column => ({
    name,
    format,
    cells: rows.map((row) => {
      const value = read(row);
      return value == null || over === 0 ? undefined : value / over;
    }),
  });
  const label = { name: "Label", cells: rows.map(({ labels }) => formatLabels(labels) || "(no label)") };
  const columns: Column[] = [
    ...(frames === SINGLE_FRAME
      ? [
          { name: "Index", format: String, cells: rows.map((_, index) => index) },
          label,
          { name: "Type", cells: rows.map(({ type }) => type) },
        ]
      : [label, numbers("Workloads", frames.all, ({ workloads }) => workloads)]),
    numbers("Draws", frames.all, ({ draws }) => draws || undefined),
    numbers("GPU time", frames.timed, ({ gpuNs }) => gpuNs, formatDuration),
    numbers("Share", allNs, ({ gpuNs }) => gpuNs, formatShare),
    ...counterNames.map((name, index) =>
      numbers(escapeControls(name), frames.sampled, ({ counters }) => counters?.[index]),
    ),
  ];
  return columns.filter(({ cells }) => cells.some((cell) => cell !== undefined));
}

function isAllZero({ name, cells }: Column): boolean {
  return name !== "Index" && cells.every((cell) => !cell);
}

/** Empty cells go last in either direction. */
function compareCells(a: Cell, b: Cell, direction: number): number {
  if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined);
  return direction * (typeof a === "number" ? a - Number(b) : a.localeCompare(`${b}`, undefined, { numeric: true }));
}

export function Counters({ process: { summary, samples } }: { process: ProcessReport }): VNode {
  const [scope, setScope] = useState("");
  const [sort, setSort] = useState<{ name: string; direction: number }>();
  const totals = summary.labelTotals.find(({ layer }) => scope === `layer ${layer}`) ?? timedLayer(summary.labelTotals);
  const sample = samples.frames.find(({ frame }) => scope === `frame ${frame}`);
  const allColumns = useMemo(
    () =>
      sample
        ? columnsOf(sample.rows, samples.counterNames, SINGLE_FRAME)
        : totals
          ? columnsOf(totals.rows, totals.counterNames, totals.frames)
          : [],
    [sample, totals],
  );
  const columns = useMemo(() => allColumns.filter((column) => !isAllZero(column)), [allColumns]);
  const zeroNames = allColumns.filter(isAllZero).map(({ name }) => name);
  const order = useMemo(() => {
    const cells = columns.find(({ name }) => name === sort?.name)?.cells ?? [];
    return [...(columns[0]?.cells.keys() ?? [])].sort((a, b) => compareCells(cells[a], cells[b], sort?.direction ?? 1));
  }, [columns, sort]);
  const [shown, more] = usePaged(order, 15);

  const sortBy = ({ name, format }: Column): void =>
    setSort({ name, direction: sort?.name === name ? -sort.direction : format ? -1 : 1 });
  const scopes = (
    <select
      aria-label="Rows"
      value={sample ? scope : `layer ${totals?.layer}`}
      onChange={(event) => setScope(event.currentTarget.value)}
    >
      {summary.labelTotals.map(({ layer }) => (
        <option key={layer} value={`layer ${layer}`}>
          {summary.frameTimes ? "Each label, per frame" : "Each label"}
          {summary.labelTotals.length > 1 && ` (${layer})`}
        </option>
      ))}
      {samples.frames.map(({ frame }) => (
        <option key={frame} value={`frame ${frame}`}>
          The workloads of frame {frame}
        </option>
      ))}
    </select>
  );
  return (
    <Card id="counters" title="Counters" tools={scopes}>
      <div class="scroll">
        <table>
          <thead>
            <tr>
              {columns.map((column, index) => (
                <th
                  key={index}
                  class={column.format && "number"}
                  aria-sort={column.name !== sort?.name ? undefined : sort.direction > 0 ? "ascending" : "descending"}
                >
                  <button onClick={() => sortBy(column)}>{column.name.replace(/([a-z])([A-Z])/g, "$1\u200b$2")}</button>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {shown.map((row) => (
              <tr key={row}>
                {columns.map(({ format, cells: { [row]: cell } }, index) => (
                  <td key={index} class={format && (cell ? "number" : "number muted")}>
                    {cell === undefined ? "–" : (format?.(Number(cell)) ?? cell)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {more}
      {zeroNames.length > 0 && <p class="muted small">0 in every row: {zeroNames.join(", ")}.</p>}
      {samples.frames.length === 0 && (
        <p class="muted small">The profile layer adds pipeline statistics and hardware counters.</p>
      )}
    </Card>
  );
}
