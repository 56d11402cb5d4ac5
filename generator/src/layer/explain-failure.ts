import type { VulkanObject } from "@vkstrata/model";
import { didYouMean } from "@vkstrata/registry";
import type { Handler } from "./resolve-hooks";
import type { ResolvedLayer } from "./resolve-layer";

/** What GCC, Clang and the linkers say of a hook that differs from its declaration, or has no definition. */
const MISMATCH = [
  /error: '[^']*?hooks::(\w+)\(.*should have been declared inside/g,
  /error: (?:ambiguating new declaration of|no declaration matches) '[^']*?hooks::(\w+)\(/g,
  /error: out-of-line definition of '(\w+)' does not match any declaration in namespace '[\w:]*hooks'/g,
  /error: (?:variable or field )?'(\w+)' declared void/g,
];
const MISSING = [/undefined (?:reference to [`']|symbol: )[\w:]*hooks::(\w+)\(/g];

function namesIn(output: string, patterns: RegExp[]): string[] {
  return [...new Set(patterns.flatMap((pattern) => [...output.matchAll(pattern)].flatMap(([, name]) => name ?? [])))];
}

const signature = ({ result, name, parameters }: Handler): string => `  ${result} hooks::${name}(${parameters})`;

/** The fix for each hook that the compiler or linker complained of. */
export function explainHookFailure(layer: ResolvedLayer, vk: VulkanObject, output: string): string | undefined {
  const handlers = [layer.own, ...layer.ownModules].flatMap((stage) => stage.handlers);
  const find = (name: string): Handler | undefined => handlers.find((handler) => handler.name === name);

  const mismatches = namesIn(output, MISMATCH).flatMap((name) => {
    const handler = find(name);
    if (handler) return `The hook ${name} has the wrong signature. Write it as:\n${signature(handler)}`;
    if (vk.commands[name]) return `${name} is defined but not hooked. Add "${name}" to hooks in layer.config.ts.`;
    if (!/^(vk|on)/i.test(name)) return [];
    const listed = handlers.map((each) => each.name);
    return `layer.config.ts lists no hook ${name}.${didYouMean(name, listed)} Rename the function, or add it to hooks.`;
  });
  const missing = namesIn(output, MISSING)
    .flatMap((name) => find(name) ?? [])
    .map(
      (handler) =>
        `layer.config.ts hooks ${handler.name}, but no file in src/ defines it. Remove it from hooks, or define:\n` +
        signature(handler),
    );
  return [...mismatches, ...missing].join("\n\n") || undefined;
}
