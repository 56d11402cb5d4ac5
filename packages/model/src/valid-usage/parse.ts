import { decodeText } from "@vkstrata/registry";
import { z } from "zod/v3";
import { emptyRecord } from "../by-name";
import type { InputFile } from "../inputs";
import type { ValidUsage, ValidUsageTable } from "../types";
import { characterOf } from "../xml/entities";
import { Source } from "../xml/source";

/** Statements by the command or struct that they are about, and then by the condition under which they apply. */
const schema = z.object({
  validation: z.record(z.record(z.array(z.object({ vuid: z.string(), text: z.string() })))),
});

export function parseValidUsage({ path, bytes }: InputFile): ValidUsageTable {
  const table = emptyRecord<ValidUsage>();
  for (const [entity, conditions] of Object.entries(read(new Source(path, decodeText(bytes))).validation)) {
    for (const [condition, statements] of Object.entries(conditions)) {
      for (const { vuid, text } of statements) {
        const wording = { text: plainText(text), condition: condition === "core" ? null : condition };
        const first = table[vuid];
        if (first) first.variants.push(wording);
        else table[vuid] = { vuid, entity, ...wording, implicit: !/-\d+$/.test(vuid), variants: [] };
      }
    }
  }
  return table;
}

function read(source: Source): z.output<typeof schema> {
  const result = schema.safeParse(parseJson(source));
  if (result.success) return result.data;
  const { path = [], message = "" } = result.error.issues[0] ?? {};
  const key = path[1] ?? path[0] ?? "";
  return source.fail(source.text.indexOf(`"${key}"`), `at ${path.join(" › ")}: ${message}`);
}

function parseJson(source: Source): unknown {
  try {
    return JSON.parse(source.text);
  } catch (error) {
    const { message } = error as SyntaxError;
    // V8 gives a position, or else quotes the text around the mistake, or else has run out of text.
    const position = /at position (\d+)/.exec(message)?.[1];
    const quoted = /, (?:\.\.\.)?"([^]*)"(?:\.\.\.)? is not valid JSON$/.exec(message)?.[1];
    const near = quoted === undefined ? source.text.trimEnd().length : source.text.indexOf(quoted) + quoted.length / 2;
    return source.fail(position === undefined ? near : Number(position), `this is not whole, valid JSON (${message})`);
  }
}

function plainText(html: string): string {
  return html
    .replaceAll("<sup>", "^")
    .replace(/<\/?(?:p|li|ul|div|br)\b[^<>]*>/g, " ")
    .replace(/<[^<>]*>/g, "")
    .replace(/&#?\w+;/g, (entity) => characterOf(entity) ?? entity)
    .replaceAll("\u200b", "")
    .replace(/\s+/g, " ")
    .trim();
}
