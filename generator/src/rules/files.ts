// The C++ around compiled rules: a source for each rule file, and the hooks that lead to them.
import type { Command, VulkanObject } from "@vkstrata/model";
import type { OutputFile } from "../emitter";
import type { CommandPredicate } from "../layer/config";
import { commandHandler, hookableCommands } from "../layer/resolve-hooks";
import { reflect, type StructDescription } from "../reflection";
import { extensionId } from "../runtime/extension-facts";
import { renderTemplate } from "../template";
import { adviceFiles } from "./advice";
import type { CompiledFile, CompiledRule, CompiledRules } from "./compile";
import { creationsAbove, madeType, ownersOnRoutes, structFields } from "./routes";
import { unreviewedExtensions } from "./unreviewed";

export interface RuleSettings {
  writtenFor?: string | undefined;
  reviewedExtensions: string[];
  calledDirectly?: CommandPredicate | undefined;
}

const targetsOf = ({ rules }: CompiledFile): string[] => [...new Set(rules.map(({ target }) => target))].sort();
const functionOf = ({ name }: CompiledFile, isAfter: boolean): string =>
  `${isAfter ? "after" : "check"}_${name.replace(/\W/g, "_")}`;
const rulesOn = ({ rules }: CompiledFile, target: string, isAfter: boolean): CompiledRule[] =>
  rules.filter((rule) => rule.target === target && rule.isAfter === isAfter);

const creationsWithRules = (vk: VulkanObject, { files }: CompiledRules): Command[] =>
  creationsAbove(
    vk,
    files.flatMap(({ rules }) => rules.flatMap(({ target, isAfter }) => (isAfter ? target : []))),
  );

/** Those whose rules the layer calls itself need a hook only for the rules that run afterwards. */
export function commandsToHook(vk: VulkanObject, compiled: CompiledRules, settings: RuleSettings): Set<string> {
  const before = ownersOnRoutes(vk, compiled.files.flatMap(targetsOf))
    .flatMap(({ name }) => vk.commands[name] ?? [])
    .filter((command) => !settings.calledDirectly?.(command, vk));
  return new Set([...before, ...creationsWithRules(vk, compiled)].map(({ name }) => name));
}

function sourceOf(vk: VulkanObject, file: CompiledFile): OutputFile[] {
  const { name, rules, natives, calledFiles } = file;
  const functions = targetsOf(file)
    .flatMap((target) =>
      [false, true].map((isAfter) => ({
        target,
        name: functionOf(file, isAfter),
        cType: reflect(vk).structs.get(target)?.cType,
        rules: rulesOn(file, target, isAfter),
      })),
    )
    .filter((each) => each.rules.length > 0);
  const mentions = (text: string): boolean => rules.some(({ lines }) => lines.some((line) => line.includes(text)));
  const includes = [
    ...calledFiles.map((each) => `rules/${each}.h`),
    ...(mentions("c.advise(advice::") ? ["advice.h"] : []),
    ...(mentions("strata::settings(") ? ["hooks.h"] : []),
  ];
  return [
    ...(natives.length > 0
      ? [{ path: `rules/${name}.h`, text: renderTemplate("rules/natives.h.hbs", { natives }) }]
      : []),
    ...(rules.length > 0
      ? [{ path: `rules/${name}.cpp`, text: renderTemplate("rules/rules.cpp.hbs", { functions, includes }) }]
      : []),
  ];
}

function routesOf(vk: VulkanObject, compiled: CompiledRules, settings: RuleSettings): object {
  const { files } = compiled;
  const owners = ownersOnRoutes(vk, files.flatMap(targetsOf));
  const isOnRoute = (name: string | null): boolean => owners.some((owner) => owner.name === name);
  const unreviewed = unreviewedExtensions(vk, settings.reviewedExtensions);
  const describe = (owner: StructDescription): object => {
    const [checks = [], afterChecks = []] = [false, true].map((isAfter) =>
      files.filter((file) => rulesOn(file, owner.name, isAfter).length > 0).map((file) => functionOf(file, isAfter)),
    );
    const allChecks = [...checks, ...afterChecks];
    return {
      ...owner,
      checks,
      afterChecks,
      allChecks,
      unreviewed: allChecks.length > 0 ? unreviewed(owner.name).map(extensionId) : [],
      members: structFields(owner)
        .filter(({ element }) => isOnRoute(element.name))
        .map((field) => ({
          number: owner.fields.indexOf(field),
          type: field.element.name,
          first: field.shape === "value" ? `&s.${field.name}` : `s.${field.name}`,
          count: field.length?.expression ?? null,
          condition: field.isRead === true ? null : field.isRead,
        })),
      chainNumber: owner.fields.findIndex(({ name }) => name === "pNext"),
      chained: (vk.structs[owner.name]?.extendedBy ?? []).filter(isOnRoute).map((name) => vk.structs[name]),
    };
  };
  const hooked = commandsToHook(vk, compiled, settings);
  const isDirect = (command: Command): boolean => settings.calledDirectly?.(command, vk) ?? false;
  const created = new Map(
    creationsWithRules(vk, compiled).map(({ name, params }) => [
      name,
      { type: vk.handles[madeType(vk, params)]?.type, handles: params.at(-1)?.name },
    ]),
  );
  const [major, minor] = (settings.writtenFor ?? vk.headerVersionComplete).split(".");
  return {
    owners: owners.map(describe),
    version: `VK_MAKE_API_VERSION(0, ${major}, ${minor}, 0)`,
    direct: hookableCommands(vk)
      .filter(isDirect)
      .map(({ name }) => ({ name, hasRules: isOnRoute(name) })),
    hooks: hookableCommands(vk)
      .filter(({ name }) => hooked.has(name))
      .map((command) => ({
        ...commandHandler(command),
        arguments: command.params.map(({ name }) => name).join(", "),
        isDirect: isDirect(command),
        created: created.get(command.name) ?? null,
      })),
  };
}

export function ruleFiles(vk: VulkanObject, compiled: CompiledRules, settings: RuleSettings): OutputFile[] {
  const checked = compiled.files.flatMap(({ rules }) =>
    rules.flatMap(({ ids, place }) => ids.map((id) => [id, place] as const)),
  );
  const summary = { checked: Object.fromEntries(checked.sort()), leftOut: compiled.leftOut };
  return [
    ...compiled.files.flatMap((file) => sourceOf(vk, file)),
    ...adviceFiles(compiled.advice),
    { path: "rule_hooks.cpp", text: renderTemplate("rules/hooks.cpp.hbs", routesOf(vk, compiled, settings)) },
    { path: "rules.json", text: `${JSON.stringify(summary, null, 2)}\n` },
    { path: "rules.d.ts", text: compiled.declarations },
  ];
}
