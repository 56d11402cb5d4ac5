import { createHash } from "node:crypto";
import { emptyRecord } from "../by-name";
import type { LoadedModel } from "../inputs";
import { defineLazily } from "../lazy";
import type { Extension, Provider, VideoStd } from "../types";

// A cache file is a checksum, a line of JSON that lists the entities, and then the JSON of each, which is parsed when
// the entity is first used.

type Model = LoadedModel["model"];
/** A flag or constant whose bigint may still be a string. */
type Stored = { value: string | number | bigint };
type Revive = (entity: never) => void;

interface Header {
  warnings: string[];
  /** The model's fields in order: a collection as the names and byte lengths of its entities, the rest as a length. */
  fields: Record<string, number | [name: string, length: number][]>;
}

const CHECKSUM_BYTES = 32;
const COLLECTIONS = new Set<string>([
  "versions",
  "extensions",
  "commands",
  "structs",
  "enums",
  "bitmasks",
  "constants",
]);
const WITH_BIGINTS = new Set<string>(["bitmasks", "constants", "videoStd"]);

/** What JSON loses: bigints, and that records by name have no prototype. */
const REVIVERS: Partial<Record<keyof Model, Revive>> = {
  versions: reviveProvider,
  extensions: (extension: Extension) => {
    reviveProvider(extension);
    dropPrototype(extension.macros);
  },
  bitmasks: ({ flags }: { flags: Stored[] }) => flags.forEach((flag) => (flag.value = BigInt(flag.value))),
  constants: reviveConstant,
  videoStd: (videoStd: VideoStd | null) => {
    if (!videoStd) return;
    Object.values(videoStd).forEach(dropPrototype);
    Object.values(videoStd.headers).forEach(({ macros }) => dropPrototype(macros));
    Object.values(videoStd.constants).forEach(reviveConstant);
  },
};

export function encode({ model, warnings }: LoadedModel): Buffer {
  const parts: Buffer[] = [];
  const add = (value: unknown, field: string): number => {
    const part = Buffer.from(stringify(value, WITH_BIGINTS.has(field)));
    parts.push(part);
    return part.length;
  };
  const fields: Header["fields"] = {};
  for (const [field, value] of Object.entries(model)) {
    fields[field] = COLLECTIONS.has(field)
      ? Object.entries(value as object).map(([name, entity]) => [name, add(entity, field)])
      : add(value, field);
  }
  const header = Buffer.from(`${JSON.stringify({ warnings, fields })}\n`);
  const file = Buffer.concat([Buffer.alloc(CHECKSUM_BYTES), header, ...parts]);
  file.set(checksum(file.subarray(CHECKSUM_BYTES)));
  return file;
}

/** Undefined if the file is damaged. */
export function decode(file: Buffer): LoadedModel | undefined {
  const content = file.subarray(CHECKSUM_BYTES);
  if (!checksum(content).equals(file.subarray(0, CHECKSUM_BYTES))) return undefined;
  let end = content.indexOf("\n") + 1;
  const { warnings, fields } = JSON.parse(content.toString("utf8", 0, end)) as Header;

  const defineNext = (target: object, name: string, length: number, revive: Revive | undefined): void => {
    const start = end;
    end += length;
    defineLazily(target, name, () => {
      const value: unknown = JSON.parse(content.toString("utf8", start, start + length));
      revive?.(value as never);
      return value;
    });
  };
  const model: Record<string, unknown> = {};
  for (const [field, layout] of Object.entries(fields)) {
    const revive = REVIVERS[field as keyof Model];
    if (typeof layout === "number") {
      defineNext(model, field, layout, revive ?? dropPrototype);
    } else {
      const collection = (model[field] = emptyRecord());
      for (const [name, length] of layout) defineNext(collection, name, length, revive);
    }
  }
  return { model: model as unknown as Model, warnings };
}

/** A replacer triples the time, so only what holds a bigint gets one. */
function stringify(value: unknown, holdsBigints: boolean): string {
  if (!holdsBigints) return JSON.stringify(value);
  return JSON.stringify(value, (_, item: unknown) => (typeof item === "bigint" ? String(item) : item));
}

function checksum(content: Buffer): Buffer {
  return createHash("sha256").update(content).digest();
}

function reviveProvider({ enumFields, flagBits }: Provider): void {
  [enumFields, flagBits].forEach(dropPrototype);
}

function reviveConstant(constant: Stored): void {
  if (typeof constant.value === "string") constant.value = BigInt(constant.value);
}

function dropPrototype(value: unknown): void {
  if (typeof value === "object" && value !== null && !Array.isArray(value)) Object.setPrototypeOf(value, null);
}
