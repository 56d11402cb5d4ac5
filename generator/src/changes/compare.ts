// What a move between two releases does to layers. Both sides come from today's sources, so only the releases differ.
import { formatDependency, resolveAlias, type Command, type VulkanObject } from "@vkstrata/model";
import { UserError, type RegistryLocation } from "@vkstrata/registry";
import type { Project } from "../project";
import { reflect } from "../reflection";
import { compareRules, type RuleChanges } from "./compare-rules";
import type { Catch, LayerSurvey } from "./survey";

const TRACKER = "command-stream";
/** Some releases count labels as actions. */
const TRACKERS = [TRACKER, "labels"];
/** Its hooks only lead to rules, whose changes are told as such. */
const RULE_HOOKS = "rule-hooks";

export interface Release {
  vk: VulkanObject;
  registry: RegistryLocation;
}

export const WAYS = ["name", "alias", "predicate"] as const;

export interface Hook {
  layer: string;
  /** `module.group`, with either left out where there is none. */
  hook: string;
  by: (typeof WAYS)[number];
}

/** A name of a command that only one of the releases has. */
export interface CommandChange {
  name: string;
  /** What the other release calls this command, if it has it. */
  knownAs: string | undefined;
  /** The versions and extensions that bring it. */
  origin: string;
  isAction: boolean;
  hooks: Hook[];
}

export interface LayerChanges {
  name: string;
  usesTracker: boolean;
  lacks: string[];
  /** Why the layer's hooks and rules are unknown for a release. */
  failures: { release: "from" | "to"; reason: string }[];
  /** Among the commands that both releases have. */
  lost: { command: string; hook: string }[];
  gained: { command: string; hook: string }[];
  rules: RuleChanges;
}

export interface ReleaseChanges {
  from: string;
  to: string;
  added: CommandChange[];
  removed: CommandChange[];
  /** The action commands that no tracker hooks, and that the first release did not have as such. */
  untracked: Pick<CommandChange, "name" | "origin">[];
  /** False where the second release does not say which commands are actions. */
  knowsActions: boolean;
  /** The new members and parameters that are never read, for want of an erratum. */
  unread: string[];
  layers: LayerChanges[];
}

interface Surveyed {
  name: string;
  from?: LayerSurvey;
  to?: LayerSurvey;
  failures: LayerChanges["failures"];
}

/** Projects that are no layers, and meta-layers, have no hooks and are passed over. */
export function compareReleases(from: Release, to: Release, projects: Project[]): ReleaseChanges {
  const layers = projects.filter((project) => project.survey).map((project) => surveyBoth(project, { from, to }));
  const onlyIn = (side: "from" | "to", vk: VulkanObject, other: VulkanObject): CommandChange[] =>
    Object.values(vk.commands)
      .filter(({ name }) => !other.commands[name])
      .sort(byName)
      .map((command) => ({
        name: command.name,
        knownAs: counterpart(vk, command.name, other)?.name,
        origin: formatDependency(command.availability),
        isAction: isAction(command),
        hooks: layers.flatMap((layer) => hooksOn(command, layer.name, layer[side])),
      }));
  const wasUnread = new Set(unreadFields(from.vk).map((field) => renamed(field, to.vk)));
  return {
    from: from.vk.headerVersionComplete,
    to: to.vk.headerVersionComplete,
    added: onlyIn("to", to.vk, from.vk),
    removed: onlyIn("from", from.vk, to.vk),
    untracked: untrackedActions(from.vk, to.vk, layers),
    knowsActions: to.vk.hasTasks,
    unread: unreadFields(to.vk).filter((field) => !wasUnread.has(field)),
    layers: layers.map((layer) => compareLayer(layer, from.vk, to.vk)),
  };
}

function surveyBoth(project: Project, releases: Record<"from" | "to", Release>): Surveyed {
  const layer: Surveyed = { name: project.name, failures: [] };
  // The new release goes last, since a project keeps the rules that it compiled last for its emitters.
  for (const release of ["from", "to"] as const) {
    try {
      layer[release] = project.survey?.({ ...releases[release], projectDirectory: project.directory });
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      layer.failures.push({ release, reason: error.message.split("\n", 1).join() });
    }
  }
  return layer;
}

function compareLayer({ name, from, to, failures }: Surveyed, old: VulkanObject, vk: VulkanObject): LayerChanges {
  const usesTracker = to?.modules.includes(TRACKER) ?? false;
  return {
    name,
    usesTracker,
    lacks: to?.lacks ?? [],
    failures,
    lost: from && to ? hooksOnlyIn([from, old], [to, vk]) : [],
    gained: from && to ? hooksOnlyIn([to, vk], [from, old]) : [],
    rules: compareRules(from?.rules, to?.rules),
  };
}

type Side = [LayerSurvey, VulkanObject];

/** A predicate can change its mind when a command is renamed, or when the registry says something else of it. */
function hooksOnlyIn([survey, vk]: Side, [otherSurvey, other]: Side): LayerChanges["lost"] {
  return [...survey.catches].flatMap(([command, catches]) => {
    const twin = counterpart(vk, command, other);
    if (!twin) return [];
    const kept = otherSurvey.catches.get(twin.name)?.map(hookName) ?? [];
    return catches
      .filter(({ names }) => !names.some((name) => otherSurvey.lacks.includes(name)))
      .filter((each) => each.module !== RULE_HOOKS && !kept.includes(hookName(each)))
      .map((each) => ({ command, hook: hookName(each) }));
  });
}

function hooksOn({ name, alias }: Command, layer: string, survey?: LayerSurvey): Hook[] {
  return (survey?.catches.get(alias ?? name) ?? []).map((each) => ({
    layer,
    hook: hookName(each),
    by: each.names.length === 0 ? "predicate" : each.names.includes(name) ? "name" : "alias",
  }));
}

function untrackedActions(old: VulkanObject, vk: VulkanObject, layers: Surveyed[]): ReleaseChanges["untracked"] {
  const tracking = layers.find(({ to }) => to?.modules.includes(TRACKER));
  if (!tracking) return [];
  const isTracked = (survey: LayerSurvey | undefined, { name }: Command): boolean =>
    survey?.catches.get(name)?.some(({ module }) => TRACKERS.includes(module)) ?? false;
  const isNews = ({ name }: Command): boolean => {
    const twin = counterpart(vk, name, old);
    return !twin || (old.hasTasks && !isAction(twin)) || isTracked(tracking.from, twin);
  };
  // Those that also set state open and close scopes, such as queries, and seldom are work themselves.
  const rank = ({ tasks }: Command): number => (tasks.includes("indirection") ? 0 : tasks.includes("state") ? 2 : 1);
  return Object.values(vk.commands)
    .filter((each) => each.alias === null && isAction(each) && !isTracked(tracking.to, each) && isNews(each))
    .sort((a, b) => rank(a) - rank(b) || byName(a, b))
    .map(({ name, availability }) => ({ name, origin: formatDependency(availability) }));
}

/** The canonical command of `other` that shares any name with this one. */
function counterpart(vk: VulkanObject, name: string, other: VulkanObject): Command | undefined {
  const canonical = resolveAlias(vk, name);
  const shared = [canonical, ...(vk.commands[canonical]?.aliases ?? [])].find((each) => other.commands[each]);
  return shared === undefined ? undefined : other.commands[resolveAlias(other, shared)];
}

function unreadFields(vk: VulkanObject): string[] {
  return [...reflect(vk).structs.values()].flatMap(({ name: owner, fields }) =>
    fields.filter(({ lacksErratum }) => lacksErratum).map(({ name }) => `${owner}.${name}`),
  );
}

const renamed = (field: string, vk: VulkanObject): string => field.replace(/^\w+/, (owner) => resolveAlias(vk, owner));
const hookName = ({ module, group }: Catch): string => [module, group].filter(Boolean).join(".");
const isAction = ({ tasks }: Command): boolean => tasks.includes("action");
const byName = (a: Command, b: Command): number => (a.name < b.name ? -1 : 1);
