import { createHash } from "node:crypto";
import { emptyRecord } from "../by-name";
import { expandCommand, type ExpandedModel, expandStruct, expandVideoStd } from "../compact/expand";
import type { CompactVideoStd } from "../compact/types";
import type { LoadedModel } from "../inputs";
import { defineLazily } from "../lazy";
import type { Bitmask, Extension, Provider } from "../types";

// A cache file is pieces of JSON, which are parsed when they are first used, then a line that lists their lengths, and
// last a checksum. A large collection is a piece with its names, followed by pieces of a few entities each.

type Model = LoadedModel["model"];
/** A flag or constant whose bigint may still be a string. */
type Stored = { value: string | number | bigint };
type Revive = (entity: never) => unknown;
type Piece = () => unknown;

interface Index {
  warnings: string[];
  /** The model's fields in order: each with the byte lengths of its pieces. */
  fields: Record<string, number[]>;
}

const CHECKSUM_BYTES = 32;
const ENTITIES_PER_PIECE = 32;
const BUFFER_BYTES = 256 * 1024;
const COLLECTIONS = new Set<string>([
  "versions",
  "extensions",
  "commands",
  "structs",
  "enums",
  "bitmasks",
  "constants",
]);
const WITH_BIGINTS = new Set<string>(["constants", "videoStd"]);

/** These spell out what is compact, and restore what JSON loses: bigints, and that records have no prototype. */
const REVIVERS: Partial<Record<keyof Model, Revive>> = {
  versions: reviveProvider,
  extensions: (extension: Extension) => {
    dropPrototype(extension.macros);
    return reviveProvider(extension);
  },
  commands: expandCommand,
  structs: expandStruct,
  bitmasks: (bitmask: { flags: Stored[] }) => {
    for (const flag of bitmask.flags) flag.value = BigInt(flag.value);
    return bitmask;
  },
  constants: reviveConstant,
  videoStd: (videoStd: CompactVideoStd | null) => {
    if (!videoStd) return null;
    Object.values(videoStd).forEach(dropPrototype);
    Object.values(videoStd.headers).forEach(({ macros }) => dropPrototype(macros));
    Object.values(videoStd.constants).forEach(reviveConstant);
    return expandVideoStd(videoStd);
  },
};

/** `write` must be done with the bytes when it returns. One small buffer costs far less than the whole file in memory. */
export function encode({ model, warnings }: LoadedModel, write: (bytes: Buffer) => void): void {
  const hash = createHash("sha256");
  const buffer = Buffer.allocUnsafe(BUFFER_BYTES);
  const add = (json: string): number => {
    const bytes = json.length * 3 <= BUFFER_BYTES ? buffer.subarray(0, buffer.write(json)) : Buffer.from(json);
    hash.update(bytes);
    write(bytes);
    return bytes.length;
  };
  const fields: Index["fields"] = {};
  for (const [field, value] of Object.entries(model)) {
    const pieces = COLLECTIONS.has(field) ? piecesOf(value as object, field) : [value];
    fields[field] = pieces.map((piece) => add(stringify(piece, WITH_BIGINTS.has(field))));
  }
  add(`\n${JSON.stringify({ warnings, fields })}`);
  write(hash.digest());
}

function piecesOf(collection: object, field: string): unknown[] {
  const pieces: unknown[] = [Object.keys(collection)];
  const entities = field === "bitmasks" ? Object.values(collection).map(storedBitmask) : Object.values(collection);
  for (let at = 0; at < entities.length; at += ENTITIES_PER_PIECE) {
    pieces.push(entities.slice(at, at + ENTITIES_PER_PIECE));
  }
  return pieces;
}

function storedBitmask(bitmask: Bitmask): object {
  return { ...bitmask, flags: bitmask.flags.map((flag) => ({ ...flag, value: String(flag.value) })) };
}

/** Undefined if the file is damaged. */
export function decode(file: Buffer): ExpandedModel | undefined {
  const content = file.subarray(0, -CHECKSUM_BYTES);
  if (!createHash("sha256").update(content).digest().equals(file.subarray(-CHECKSUM_BYTES))) return undefined;
  const { warnings, fields } = JSON.parse(content.toString("utf8", content.lastIndexOf("\n"))) as Index;

  let end = 0;
  const nextPiece = (length: number): Piece => {
    const start = end;
    end += length;
    let value: unknown;
    return () => (value ??= JSON.parse(content.toString("utf8", start, start + length)) as unknown);
  };
  const model = {};
  for (const [field, lengths] of Object.entries(fields)) {
    const [first, ...rest] = lengths.map(nextPiece);
    const revive = REVIVERS[field as keyof Model];
    defineLazily(model, field, () => {
      const value = first?.();
      if (COLLECTIONS.has(field)) return collectionOf(value as string[], rest, revive);
      return (revive ?? dropPrototype)(value as never);
    });
  }
  return { model: model as ExpandedModel["model"], warnings };
}

function collectionOf(names: readonly string[], pieces: readonly Piece[], revive: Revive | undefined): object {
  const collection = emptyRecord();
  names.forEach((name, index) =>
    defineLazily(collection, name, () => {
      const entity = (pieces[Math.floor(index / ENTITIES_PER_PIECE)]?.() as unknown[])[index % ENTITIES_PER_PIECE];
      return revive ? revive(entity as never) : entity;
    }),
  );
  return collection;
}

/** A replacer triples the time, so only the small fields that hold a bigint get one. */
function stringify(value: unknown, holdsBigints: boolean): string {
  if (!holdsBigints) return JSON.stringify(value);
  return JSON.stringify(value, (_, item: unknown) => (typeof item === "bigint" ? String(item) : item));
}

function reviveProvider(provider: Provider): Provider {
  [provider.enumFields, provider.flagBits].forEach(dropPrototype);
  return provider;
}

function reviveConstant(constant: Stored): Stored {
  if (typeof constant.value === "string") constant.value = BigInt(constant.value);
  return constant;
}

function dropPrototype(value: unknown): unknown {
  if (typeof value === "object" && value !== null && !Array.isArray(value)) Object.setPrototypeOf(value, null);
  return value;
}
