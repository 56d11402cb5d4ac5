import { escapeControls } from "./escape";

export function formatCount(count: number): string {
  return count.toLocaleString("en-US");
}

/** "1 draw", "2 draws", "2 render passes". */
export function counted(count: number, noun: string): string {
  const ending = count === 1 ? "" : /(s|ch)$/.test(noun) ? "es" : "s";
  return `${formatCount(count)} ${noun}${ending}`;
}

const TIME_UNITS = [
  [1e9, "s"],
  [1e6, "ms"],
  [1e3, "µs"],
] as const;

export function formatDuration(nanoseconds: number): string {
  return formatScaled(nanoseconds, TIME_UNITS, "ns");
}

/** To three digits. */
function formatScaled(amount: number, units: readonly (readonly [number, string])[], smallest: string): string {
  const rounded = Number(amount.toPrecision(3));
  const [size, unit] = units.find(([size]) => rounded >= size) ?? [1, smallest];
  const value = rounded / size;
  return `${value.toFixed(size === 1 || value >= 100 ? 0 : value >= 10 ? 1 : 2)} ${unit}`;
}

const BYTE_UNITS = [
  [1e12, "TB"],
  [1e9, "GB"],
  [1e6, "MB"],
  [1e3, "kB"],
] as const;

export function formatBytes(bytes: number): string {
  return formatScaled(bytes, BYTE_UNITS, "B");
}

/** A fraction, as a percentage. */
export function formatShare(fraction: number): string {
  return fraction > 0 && fraction < 0.01 ? "<1%" : `${Math.round(100 * fraction)}%`;
}

/** A counter or an average: whole where it is large, else to three digits. */
export function formatAmount(amount: number): string {
  return Math.abs(amount) >= 100 ? formatCount(Math.round(amount)) : `${Number(amount.toPrecision(3))}`;
}

export function formatObject({ type, handle, name }: { type: string; handle: string; name: string }): string {
  return escapeControls(`${type} ${handle}${name && ` "${name}"`}`);
}

/** A label path in a sentence. */
export function quoteLabels(labels: readonly string[]): string {
  return formatLabels(labels.map((label) => `"${label}"`));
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

export function describeDropped(records: number): string[] {
  if (records === 0) return [];
  return [
    `The program dropped ${counted(records, "record")} while the host was slow or away. Raise remote_buffer_kib.`,
  ];
}
