import type { LabelTotals } from "../stages/label-totals";
import { addTotals, emptyTotals, type Totals } from "../stages/totals";
import type { TypeTotals } from "../stages/type-totals";
import { typeNoun } from "./describe-frames";
import type { Paint } from "./style";
import { formatTable } from "./table";
import { counted, formatCount, formatDuration, formatLabels, formatShare } from "./words";

const MAX_SHOWN_PATHS = 15;

export function formatTypeTotals({ rows }: TypeTotals, paint: Paint): string[] {
  const named = rows.map((row) => ({ ...row, name: typeNoun(row.type) }));
  return formatTotals("Type", named, paint);
}

export function formatLabelTotals({ rows }: LabelTotals, paint: Paint): string[] {
  if (rows.every(({ labels }) => labels.length === 0)) return [];
  const named: (Totals & { name: string })[] = rows
    .slice(0, MAX_SHOWN_PATHS)
    .map((row) => ({ ...row, name: row.labels.length > 0 ? formatLabels(row.labels) : "(no label)" }));
  const hidden = rows.slice(MAX_SHOWN_PATHS);
  if (hidden.length > 0) {
    const rest = emptyTotals();
    for (const row of hidden) addTotals(rest, row);
    named.push({ ...rest, name: `(${counted(hidden.length, "more label path")})` });
  }
  return formatTotals("Label", named, paint);
}

function formatTotals(heading: string, rows: (Totals & { name: string })[], paint: Paint): string[] {
  const isTimed = rows.some(({ gpuNs }) => gpuNs !== undefined);
  const allNs = rows.reduce((sum, { gpuNs = 0 }) => sum + gpuNs, 0);
  const cells = rows.map(({ workloads, draws, gpuNs, name }) => [
    formatCount(workloads),
    draws > 0 ? formatCount(draws) : "-",
    ...(isTimed ? (gpuNs === undefined ? ["-", "-"] : [formatDuration(gpuNs), formatShare(gpuNs / (allNs || 1))]) : []),
    name,
  ]);
  return formatTable(["Workloads", "Draws", ...(isTimed ? ["GPU time", "Share"] : []), heading], cells, paint);
}
