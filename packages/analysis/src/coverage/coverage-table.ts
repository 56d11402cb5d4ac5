import type { RecordOf } from "@vkstrata/protocol";
import { clip } from "../stages/bounds";

type Shader = RecordOf<"shader">;
type Block = Shader["blocks"][number];

/** An entry is a shader, a file, a block or a block's line. A text that several shaders hold counts once. */
const DEFAULT_LIMITS = { entries: 2_000_000, characters: 64_000_000 };
const MAX_PATH_LENGTH = 4096;

export interface CountedBlock extends Pick<Block, "lines" | "branch"> {
  count: number;
  /** How often its branch took the first way. */
  taken: number;
}

/** A shader, with the sums of its counts. */
export interface ShaderCoverage extends Pick<Shader, "hash" | "stage" | "entryPoint" | "files"> {
  kind: "shader_coverage";
  blocks: CountedBlock[];
}

/** Shaders by hash, of one capture or of many. */
export class CoverageTable {
  /** The hashes of shaders that were past the limits, or whose counts came without a description. */
  private readonly missing = new Set<string>();
  private readonly byKey = new Map<string, ShaderCoverage>();
  private readonly texts = new Map<string, string>();
  private readonly room: typeof DEFAULT_LIMITS;

  constructor(limits: Partial<typeof DEFAULT_LIMITS> = {}) {
    this.room = { ...DEFAULT_LIMITS, ...limits };
  }

  /** The table's own entry for the shader, which starts with counts of 0. There is none past the limits. */
  entryOf(shader: Shader | ShaderCoverage): ShaderCoverage | undefined {
    const { hash, files, blocks } = shader;
    // Two versions of the layer may cut the same code into different blocks.
    const key = `${hash}/${blocks.length}`;
    const known = this.byKey.get(key);
    if (known) return known;

    const newTexts = new Set(files.map(({ text }) => text).filter((text) => !this.texts.has(text)));
    const characters = [...newTexts].reduce((sum, text) => sum + text.length, 0);
    const entries = blocks.reduce((sum, { lines }) => sum + 1 + lines.length, 1 + files.length);
    if (entries > this.room.entries || characters > this.room.characters) {
      this.noteMissing(hash);
      return undefined;
    }
    this.room.entries -= entries;
    this.room.characters -= characters;
    for (const text of newTexts) this.texts.set(text, text);

    const entry: ShaderCoverage = {
      kind: "shader_coverage",
      hash,
      stage: clip(shader.stage),
      entryPoint: clip(shader.entryPoint),
      files: files.map(({ name, text }) => ({ name: clip(name, MAX_PATH_LENGTH), text: this.texts.get(text) ?? "" })),
      blocks: blocks.map(({ lines, branch }) => ({ lines, branch, count: 0, taken: 0 })),
    };
    this.byKey.set(key, entry);
    return entry;
  }

  /** Adds the counts of another run. */
  add(shader: ShaderCoverage): void {
    const counts = shader.blocks.map(({ count }) => count);
    const taken = shader.blocks.map(({ taken }) => taken);
    const entry = this.entryOf(shader);
    if (entry) addCounts(entry, { counts, taken });
  }

  noteMissing(hash: string): void {
    if (this.missing.size < DEFAULT_LIMITS.entries) this.missing.add(hash);
  }

  shaders(): ShaderCoverage[] {
    return [...this.byKey.values()];
  }

  missingHashes(): string[] {
    return [...this.missing];
  }
}

export function addCounts(shader: ShaderCoverage, more: Pick<RecordOf<"coverage">, "counts" | "taken">): void {
  shader.blocks.forEach((block, index) => {
    block.count += more.counts[index] ?? 0;
    block.taken += more.taken[index] ?? 0;
  });
}
