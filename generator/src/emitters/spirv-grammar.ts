import { StringPool } from "../c/string-pool";
import type { Emitter } from "../emitter";
import { readGrammar, type Grammar, type GrammarEntry } from "../spirv/grammar";
import { renderFiles } from "./render-files";

const QUANTIFIERS = { "": "kOne", "?": "kOptional", "*": "kAny" };

/** SPIR-V's opcodes, operand kinds, enumerants and capabilities. */
export const spirvGrammar: Emitter = {
  name: "spirv-grammar",
  emit({ registry }) {
    // A vk.xml alone must be enough to build the layers that read no shaders.
    if (registry.spirvGrammar === undefined) return renderFiles(["vk/spirv_grammar.h"], { grammar: null });
    return renderFiles(["vk/spirv_grammar.h", "vk/spirv_grammar.cpp"], tables(readGrammar(registry.spirvGrammar)));
  },
};

/** Lists laid end to end in one C++ array. Equal lists are stored once. */
class ListPool<T> {
  readonly lists: T[][] = [];
  private readonly starts = new Map<string, number>();
  private size = 0;

  add(list: T[]): { first: number; count: number } {
    const key = JSON.stringify(list);
    if (list.length > 0 && !this.starts.has(key)) {
      this.starts.set(key, this.size);
      this.lists.push(list);
      this.size += list.length;
    }
    return { first: this.starts.get(key) ?? 0, count: list.length };
  }
}

function tables(grammar: Grammar): object {
  const names = new StringPool();
  const operands = new ListPool<{ kind: string; quantifier: string }>();
  const capabilities = new ListPool<string>();
  const extensions = new ListPool<number>();
  const entries = new ListPool<object>();

  const addEntries = (list: GrammarEntry[]): object =>
    entries.add(
      mergeAliases(list).map((entry) => ({
        name: entry.name,
        value: entry.value,
        nameOffset: names.add(entry.name),
        version: versionWord(entry.version),
        operands: operands.add(
          entry.operands.map(({ kind, quantifier }) => ({ kind, quantifier: QUANTIFIERS[quantifier] })),
        ),
        capabilities: capabilities.add(entry.capabilities),
        extensions: extensions.add(entry.extensions.map((name) => names.add(name))),
      })),
    );
  const instructions = addEntries(grammar.instructions);
  const kinds = grammar.operand_kinds.map(({ kind, category, enumerants, bases }) => ({
    kind,
    category,
    nameOffset: names.add(kind),
    constants: constants(enumerants),
    enumerants: addEntries(enumerants),
    parts: operands.add(bases.map((base) => ({ kind: base, quantifier: QUANTIFIERS[""] }))),
  }));
  return {
    grammar,
    version: versionWord(`${grammar.major_version}.${grammar.minor_version}`),
    opcodes: constants(grammar.instructions).map(({ name, value }) => ({ name: name.replace(/^Op/, ""), value })),
    instructions,
    kinds,
    names: names.strings,
    operands: operands.lists,
    capabilities: capabilities.lists,
    extensions: extensions.lists,
    entries: entries.lists.flat(),
  };
}

function constants(list: GrammarEntry[]): { name: string; value: number }[] {
  return list.flatMap(({ name, aliases, value }) => [name, ...aliases].map((spelling) => ({ name: spelling, value })));
}

/** One entry for each value, in order. Older grammars repeat an entry under each of its names, each with its own needs. */
function mergeAliases(list: GrammarEntry[]): GrammarEntry[] {
  const byValue = new Map<number, GrammarEntry>();
  for (const entry of list) {
    const first = byValue.get(entry.value) ?? entry;
    byValue.set(entry.value, {
      ...first,
      version: first.version === "None" ? entry.version : first.version,
      capabilities: [...new Set([...first.capabilities, ...entry.capabilities])],
      extensions: [...new Set([...first.extensions, ...entry.extensions])],
    });
  }
  return [...byValue.values()].sort((a, b) => a.value - b.value);
}

/** As the second word of a module has it. */
function versionWord(version: string): string {
  if (version === "None") return "kNoVersion";
  const [major = 0, minor = 0] = version.split(".").map(Number);
  return `0x${((major << 16) | (minor << 8)).toString(16)}`;
}
