import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import { decodeText } from "@vkstrata/registry";
import { isObject, statOf } from "../files";
import type { Fault } from "./diagnosis";

export interface LoaderFile {
  /** What it says, even if no loader can read that. */
  json?: Record<string, unknown>;
  fault?: Fault;
}

const MAX_BYTES = 4 * 1024 ** 2;
const MAX_DEPTH = 100;
const SAVE_AS_UTF8 = "Save it as UTF-8 without a byte-order mark.";

/** Reads JSON as leniently as the loader does, and says what the loader would trip on. */
export function readLoaderFile(path: string): LoaderFile {
  const { bytes, fault } = readSmallFile(path);
  if (!bytes) return { fault };
  const text = decodeText(bytes);
  let json: unknown;
  try {
    json = JSON.parse(firstValue(text));
  } catch (error) {
    // In Shift JIS and its like, half of a letter may be a backslash.
    if (!isUtf8(bytes) && !isUtf16(bytes)) {
      return {
        fault: { kind: "manifest-encoding", message: "It is not UTF-8, and does not read as JSON.", fix: SAVE_AS_UTF8 },
      };
    }
    const fix = "Correct it, or delete it. JSON has no comments, no trailing commas, and only straight double quotes.";
    return {
      fault: {
        kind: "manifest-syntax",
        message: `It is not JSON: ${syntaxProblem(error, text)}.`,
        fix,
      },
    };
  }
  if (!isObject(json)) {
    return {
      fault: { kind: "manifest-syntax", message: "It does not hold a JSON object.", fix: "Correct it, or delete it." },
    };
  }
  const hasMark = bytes[0] === 0xef;
  if (!hasMark && !isUtf16(bytes)) return { json };
  const what = hasMark
    ? "starts with a byte-order mark, which only newer loaders skip"
    : "is UTF-16, which no loader reads";
  return { json, fault: { kind: "manifest-encoding", message: `It ${what}.`, fix: SAVE_AS_UTF8 } };
}

function isUtf16(bytes: Buffer): boolean {
  return bytes.subarray(0, 4).includes(0);
}

/** Never opens a pipe or a device, which could block. */
export function readSmallFile(path: string, maxBytes = MAX_BYTES): { bytes?: Buffer; fault?: Fault } {
  const unreadable = (message: string, fix: string): { fault: Fault } => ({
    fault: { kind: "unreadable", message, fix },
  });
  const stats = statOf(path);
  if (!stats?.isFile()) return unreadable(stats ? "It is not a file." : "It is a link to nothing.", "Delete it.");
  if (stats.size > maxBytes)
    return unreadable(`It has more than ${maxBytes / 1024 ** 2} MiB.`, "Move it out of this folder.");
  try {
    return { bytes: readFileSync(path) };
  } catch (error) {
    return unreadable(`It cannot be read: ${(error as Error).message}.`, "Make it readable, or delete it.");
  }
}

/** The loader ignores what follows the first value, and allows tabs and line ends in strings. Positions stay as they are. */
function firstValue(text: string): string {
  let [depth, inString, end] = [0, false, 0];
  while (end < text.length) {
    const letter = text[end++];
    if (letter === '"') inString = !inString;
    else if (inString) end += letter === "\\" ? 1 : 0;
    else if (letter === "{" || letter === "[") depth++;
    else if ((letter === "}" || letter === "]") && --depth === 0) break;
    if (depth > MAX_DEPTH) throw new Error(`it nests more than ${MAX_DEPTH} deep`);
  }
  return text.slice(0, end).replace(/[\t\n]/g, " ");
}

function syntaxProblem(error: unknown, text: string): string {
  if (text.trim() === "") return "it is empty";
  return (error as Error).message.replace(
    /(in JSON )?at position (\d+).*/s,
    (_, __, position: string) => `on line ${text.slice(0, Number(position)).split("\n").length}`,
  );
}
