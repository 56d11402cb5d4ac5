/** A line of a shader's embedded text, and what its debug information calls it. */
export interface SourceRow {
  text: string;
  /** 0 for a `#line` directive. */
  line: number;
  /** Set after a directive that names a file. */
  file?: string;
}

/** What glslang writes above the file's own first line. */
const PREAMBLE = /^(?:\/\/ OpModuleProcessed [^\n]*\n)*#line 1\n/;
const DIRECTIVE = /^\s*#\s*line\s+(\d{1,10})(?:\s+"([^"]*)")?/;

/** Splits a text into lines, and numbers them as a compiler does. */
export function sourceRows(embedded: string): SourceRow[] {
  const own = embedded
    .replace(/\r\n?/g, "\n")
    .replace(PREAMBLE, "")
    .replace(/^\uFEFF/, "");
  if (own === "") return [];
  let next = 1;
  let file: string | undefined;
  return own
    .replace(/\n$/, "")
    .split("\n")
    .map((text) => {
      const directive = DIRECTIVE.exec(text);
      if (!directive) return { text, line: next++, file };
      next = Number(directive[1]);
      file = directive[2] ?? file;
      return { text, line: 0, file };
    });
}

/** Directives can give one number to several rows. Its counts then belong to the last that can hold code. */
export function rowsByLine(rows: readonly SourceRow[]): Map<number, SourceRow> {
  const byLine = new Map<number, SourceRow>();
  for (const row of rows) {
    if (row.line > 0 && (!byLine.has(row.line) || !/^\s*(#|\/\/|$)/.test(row.text))) byLine.set(row.line, row);
  }
  return byLine;
}
