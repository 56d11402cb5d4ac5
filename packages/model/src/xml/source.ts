import { decodeText, UserError } from "@vkstrata/registry";
import type { InputFile } from "../inputs";
import { printable } from "../printable";

const MAX_WARNINGS = 50;

/** Where an element starts. */
export interface Position {
  source: Source;
  offset: number;
}

/** The text of one XML file, and the messages about it. */
export class Source {
  /** Each problem, with the first place where it was met. */
  private readonly problems = new Map<string, number>();

  constructor(
    readonly path: string,
    readonly text: string,
  ) {}

  fail(offset: number, problem: string): never {
    const fix = "Mend that line, or get a fresh copy of the file.";
    throw new UserError(`${this.path}:${this.lineAt(offset)}: ${printable(problem)}. ${fix}`);
  }

  warn(offset: number, problem: string): void {
    if (!this.problems.has(problem) && this.problems.size <= MAX_WARNINGS) this.problems.set(problem, offset);
  }

  get warnings(): string[] {
    return [...this.problems]
      .sort(([, a], [, b]) => a - b)
      .map(([problem, offset], index) => {
        const text = index < MAX_WARNINGS ? printable(problem) : "further warnings are not shown";
        return `${this.path}:${this.lineAt(offset)}: ${text}`;
      });
  }

  lineAt(offset: number): number {
    let line = 1;
    for (let end = this.text.indexOf("\n"); end >= 0 && end < offset; end = this.text.indexOf("\n", end + 1)) line++;
    return line;
  }
}

export function sourceOf({ path, bytes }: InputFile): Source {
  const source = new Source(path, decodeText(bytes));
  // Names are ASCII, so a legacy code page can spoil only comments and contacts.
  const spoilt = source.text.indexOf("\ufffd");
  if (spoilt >= 0) source.warn(spoilt, "a character here is not UTF-8 and is lost; save the file as UTF-8");
  return source;
}

export function fail({ source, offset }: Position, problem: string): never {
  return source.fail(offset, problem);
}

export function warn({ source, offset }: Position, problem: string): void {
  source.warn(offset, problem);
}
