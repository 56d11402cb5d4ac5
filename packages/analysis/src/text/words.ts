import { escapeControls } from "./escape";

export function formatCount(count: number): string {
  return count.toLocaleString("en-US");
}

/** "1 draw", "2 draws", "2 render passes". */
export function counted(count: number, noun: string): string {
  const ending = count === 1 ? "" : /(s|ch)$/.test(noun) ? "es" : "s";
  return `${formatCount(count)} ${noun}${ending}`;
}

const UNITS = [
  [1e9, "s"],
  [1e6, "ms"],
  [1e3, "µs"],
] as const;

/** To three digits. */
export function formatDuration(nanoseconds: number): string {
  const rounded = Number(nanoseconds.toPrecision(3));
  const [size, unit] = UNITS.find(([size]) => rounded >= size) ?? [1, "ns"];
  const value = rounded / size;
  return `${value.toFixed(size === 1 || value >= 100 ? 0 : value >= 10 ? 1 : 2)} ${unit}`;
}

export function formatLabels(labels: readonly string[]): string {
  return labels.map(escapeControls).join(" › ");
}

export function indent(lines: readonly string[]): string[] {
  return lines.map((line) => line && `  ${line}`);
}

/** Joins the paragraphs that have lines, with an empty line between them. */
export function paragraphs(...blocks: (readonly string[])[]): string[] {
  return blocks.filter((lines) => lines.length > 0).flatMap((lines, index) => (index > 0 ? ["", ...lines] : lines));
}
