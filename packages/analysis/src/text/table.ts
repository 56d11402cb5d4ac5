import type { Paint } from "./style";

/**
 * Lays out figures, right-aligned, with a name at the end of each row. Users' text goes last because its width on a
 * terminal is unknown, and there it cannot push a column out of line.
 */
export function formatTable(headings: readonly string[], rows: readonly string[][], paint: Paint): string[] {
  const widths = headings.map((heading, column) =>
    Math.max(heading.length, ...rows.map((row) => row[column]?.length ?? 0)),
  );
  const layOut = (cells: readonly string[]): string =>
    cells.map((cell, column) => (column < cells.length - 1 ? cell.padStart(widths[column] ?? 0) : cell)).join("  ");
  return [paint("dim", layOut(headings)), ...rows.map(layOut)];
}
