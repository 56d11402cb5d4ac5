import type { Coverage, CoverageGroup } from "./measure";

const SHOWN_GAPS = 10;

function row(name: string, { provoked, reportedOtherwise, unprovoked, missing }: CoverageGroup): string[] {
  const counts = [provoked, reportedOtherwise, unprovoked, missing].map(({ length }) => length);
  return [name, ...[counts.reduce((a, b) => a + b), ...counts].map((count) => count.toLocaleString("en-US"))];
}

function largestGaps(missing: string[]): string[] {
  const counts = new Map<string, number>();
  for (const entity of missing.map((id) => id.split("-")[1] ?? "")) counts.set(entity, (counts.get(entity) ?? 0) + 1);
  const sorted = [...counts].sort(([, a], [, b]) => b - a).slice(0, SHOWN_GAPS);
  return sorted.map(([entity, count]) => `  ${String(count).padStart(4)}  ${entity}`);
}

export function formatCoverage({ release, implicit, core, extensions, leftOut }: Coverage): string {
  const heading = [`Vulkan ${release}`, "IDs", "Provoked", "Under another ID", "Checked only", "Missing"];
  const rows = [heading, row("Implicit", implicit), row("Explicit, core", core), row("Explicit, other", extensions)];
  const widths = heading.map((_, column) => Math.max(...rows.map((cells) => cells[column]?.length ?? 0)));
  const table = rows.map((cells) =>
    cells.map((cell, column) => cell[column === 0 ? "padEnd" : "padStart"](widths[column] ?? 0)).join("  "),
  );
  const sections = [
    table,
    core.missing.length > 0 ? ["Most of the missing core IDs are in", ...largestGaps(core.missing)] : [],
    leftOut.length > 0 ? ["Left out of this release", ...leftOut.map((line) => `  ${line}`)] : [],
    implicit.provoked.length === 0 ? ["The implicit checks are known only from their tests. Run: npm test"] : [],
  ];
  return `${sections
    .filter(({ length }) => length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n")}\n`;
}
