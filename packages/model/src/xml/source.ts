import { UserError } from "@vkstrata/registry";
import { printable } from "../printable";

const MAX_WARNINGS = 50;

/** Where an element starts. */
export interface Position {
  source: Source;
  /** In `source.compactText`. */
  offset: number;
}

/** The text of one XML file, and the messages about it. */
export class Source {
  /** The text without the line breaks between tags, which are a fifth of the parser's work. */
  readonly compactText: string;
  readonly warnings: string[] = [];
  private readonly warned = new Set<string>();

  constructor(
    readonly path: string,
    readonly text: string,
  ) {
    this.compactText = text.replace(/>\n\s*</g, "><");
  }

  failAtLine(line: number, problem: string): never {
    const fix = "Mend that line, or get a fresh copy of the file.";
    throw new UserError(`${this.path}:${line}: ${printable(problem)}. ${fix}`);
  }

  /** Each problem is reported at its first place only. */
  warn(offset: number, problem: string): void {
    if (this.warned.has(problem) || this.warned.size > MAX_WARNINGS) return;
    this.warned.add(problem);
    const text = this.warned.size > MAX_WARNINGS ? "further warnings are not shown" : printable(problem);
    this.warnings.push(`${this.path}:${this.lineOfTag(offset)}: ${text}`);
  }

  /** Both texts have the same tags, so the nth of one is the nth of the other. */
  lineOfTag(compactOffset: number): number {
    let index = -1;
    for (let tag = -1; tag < compactOffset;) {
      tag = this.compactText.indexOf("<", tag + 1);
      if (tag < 0) break;
      index = this.text.indexOf("<", index + 1);
    }
    return this.lineAt(index);
  }

  lineAt(index: number): number {
    let line = 1;
    for (let end = this.text.indexOf("\n"); end >= 0 && end < index; end = this.text.indexOf("\n", end + 1)) line++;
    return line;
  }
}

export function fail({ source, offset }: Position, problem: string): never {
  return source.failAtLine(source.lineOfTag(offset), problem);
}

export function warn({ source, offset }: Position, problem: string): void {
  source.warn(offset, problem);
}
