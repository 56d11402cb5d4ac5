import type { Emitter } from "@vkstrata/generator";
import type { ValidUsage } from "@vkstrata/model";
import { UserError } from "@vkstrata/registry";
import { render } from "./render";

const MAX_WORDS = 0x10000;

/** Of several wordings, the one for a program that has every version and extension. */
function wording(usage: ValidUsage): string {
  return ([usage, ...usage.variants].find(({ condition }) => !condition?.includes("!")) ?? usage).text;
}

/** The tables of src/report/sentence_table.h, with every statement of validusage.json, explicit ones too. */
export const sentences: Emitter = {
  name: "sentences",
  emit(input) {
    const numbers = new Map<string, number>();
    const numberOf = (word: string): number => numbers.get(word) ?? numbers.set(word, numbers.size).size - 1;
    const statements = Object.values(input.vk.validUsage ?? {})
      .sort((a, b) => (a.vuid < b.vuid ? -1 : 1))
      .map((usage) => {
        const parts = usage.vuid.split("-");
        return [parts.length, ...[...parts, ...wording(usage).split(" ")].map(numberOf)];
      });
    if (numbers.size > MAX_WORDS) throw new UserError(`validusage.json has more than ${MAX_WORDS} distinct words.`);
    const words = [...numbers.keys()];
    return [
      render(input, "report/sentence_table.cpp", {
        words: words.map((word) => `${word}\0`),
        wordStarts: starts(words.map((word) => Buffer.byteLength(word) + 1)),
        // As a string, it compiles many times faster than as a list of numbers.
        statements: statements.map((units) => units.map((unit) => `\\x${unit.toString(16)}`).join("")),
        statementStarts: starts(statements.map(({ length }) => length)),
      }),
    ];
  },
};

/** Where each of these sizes starts if they are laid end to end, and where the last ends. */
function starts(sizes: number[]): string {
  let end = 0;
  return [0, ...sizes.map((size) => (end += size))].join(", ");
}
