import { WAYS, type CommandChange, type Hook, type LayerChanges, type ReleaseChanges } from "./compare";

const SHOWN_ROWS = 6;
const WIDTH = 118;

/** A text, or names of which the short form shows those that fit. */
type Cell = string | string[];

interface Section {
  title: string;
  rows: Cell[][];
  /** The short form shows every row. */
  isWhole?: boolean;
}

/** With what needs attention first. Undefined if nothing changed for the layers. */
export function formatChanges(changes: ReleaseChanges, form: "short" | "whole"): string | undefined {
  const isWhole = form === "whole";
  const sections = [
    ...problems(changes, isWhole),
    ...commandSections("Removed", changes.removed, changes.layers, isWhole),
    ...ruleSections("Rules newly in", "newlyIn", "gainedIds", changes.layers, isWhole),
    hookSection("Hooks that now also catch a known command", "gained", changes.layers),
    ...commandSections("New", changes.added, changes.layers, isWhole),
  ].filter(({ rows }) => rows.length > 0);
  if (sections.length === 0 && changes.added.length + changes.removed.length === 0) return undefined;
  return `${[headline(changes), ...sections.map((section) => render(section, isWhole))].join("\n\n")}\n`;
}

function problems({ to, from, layers, untracked, unread }: ReleaseChanges, isWhole: boolean): Section[] {
  const trackers = layers.filter(({ usesTracker }) => usesTracker).map(({ name }) => name);
  const failures = (side: "from" | "to"): Cell[][] =>
    layers.flatMap(({ name, failures: all }) =>
      all.filter(({ release }) => release === side).map(({ reason }) => [name, reason]),
    );
  const lacking = layers.filter(({ lacks }) => lacks.length > 0).map(({ name, lacks }) => [name, "needs", lacks]);
  return [
    { title: `Layers that name what ${to} lacks, and cannot be generated`, rows: lacking, isWhole: true },
    { title: `Layers whose config or rules fail for ${to}`, rows: failures("to"), isWhole: true },
    hookSection("Hooks that no longer catch a command that is still there", "lost", layers),
    {
      title: `New action commands that no tracker knows, and that are no workloads in ${trackers.join(", ")}`,
      rows: untracked.map(({ name, origin }) => [name, origin]),
    },
    ...ruleSections("Rules left out", "leftOut", "lostIds", layers, isWhole),
    {
      title: "New pointers and handles that are not copied, checked or unwrapped until they have an erratum",
      rows: unread.map((field) => [field]),
    },
    { title: `Layers that fail for ${from}, and are not compared with it`, rows: failures("from"), isWhole: true },
  ];
}

function headline({ from, to, added, removed, knowsActions }: ReleaseChanges): string {
  const counts = (changes: CommandChange[], word: string): string[] => {
    const names = changes.filter(({ knownAs }) => knownAs !== undefined).length;
    const commands = changes.length - names;
    return [count(commands, `${word} command`), count(names, `${word} name`, " of known commands")].filter(Boolean);
  };
  const all = [...counts(added, "new"), ...counts(removed, "removed")].join(", ") || "the same commands";
  const caveat = knowsActions || added.length === 0 ? "" : `\n${to} does not say which commands are actions.`;
  return `From Vulkan ${from} to ${from === to ? `another registry of ${to}` : to}: ${all}${caveat}`;
}

function count(amount: number, noun: string, rest = ""): string {
  return amount === 0 ? "" : `${amount} ${noun}${amount === 1 ? "" : "s"}${rest}`;
}

function hookSection(title: string, key: "lost" | "gained", layers: LayerChanges[]): Section {
  const rows = layers.flatMap((layer) =>
    [...new Set(layer[key].map(({ hook }) => hook))].map((hook) => [
      layer.name,
      hook || "its own hook",
      layer[key].filter((each) => each.hook === hook).map(({ command }) => command),
    ]),
  );
  return { title, rows };
}

function ruleSections(
  title: string,
  reasons: "leftOut" | "newlyIn",
  ids: "lostIds" | "gainedIds",
  layers: LayerChanges[],
  isWhole: boolean,
): Section[] {
  const said = (line: string): string => (reasons === "newlyIn" ? line.replace(": ", ": was out because ") : line);
  return layers.map(({ name, rules }) => ({
    title: `${title}: ${[name, count(rules[ids].length, "ID")].filter(Boolean).join(", ")}`,
    rows: [...rules[reasons].map(said), ...(isWhole || rules[reasons].length === 0 ? rules[ids] : [])].map((line) => [
      line,
    ]),
  }));
}

function commandSections(word: string, changes: CommandChange[], layers: LayerChanges[], isWhole: boolean): Section[] {
  // Actions are what most layers are about.
  const ordered = changes.toSorted((a, b) => Number(b.isAction) - Number(a.isAction));
  const namesWhere = (test: (hooks: Hook[]) => boolean): string[] =>
    ordered.filter(({ hooks }) => test(hooks)).map(({ name }) => name);
  const byLayer = layers.flatMap(({ name }) => {
    const wayOf = (hooks: Hook[]): string | undefined =>
      WAYS.find((way) => hooks.some(({ layer, by }) => layer === name && by === way));
    return WAYS.map((way) => ({ way, names: namesWhere((hooks) => wayOf(hooks) === way) }))
      .filter(({ names }) => names.length > 0)
      .map(({ way, names }, index) => [index === 0 ? name : "", `${names.length} by ${way}`, names]);
  });
  const unhooked = namesWhere((hooks) => hooks.length === 0);
  const rest = unhooked.length > 0 ? [["no hook", String(unhooked.length), unhooked]] : [];
  return [
    { title: `${word} commands and names, by the layers that hook them`, rows: [...byLayer, ...rest], isWhole: true },
    { title: `${word} commands and names, one by one`, rows: isWhole ? changes.flatMap(commandRows) : [] },
  ];
}

function commandRows({ name, knownAs, origin, isAction, hooks }: CommandChange): Cell[][] {
  const facts = [origin, ...(isAction ? ["action"] : []), ...(knownAs ? [`another name of ${knownAs}`] : [])];
  const describe = ({ hook, by }: Hook): string => `${hook || "its own hook"} by ${by}`;
  const ofLayer = (layer: string): string =>
    hooks.flatMap((hook) => (hook.layer === layer ? describe(hook) : [])).join(", ");
  const layers = [...new Set(hooks.map(({ layer }) => layer))];
  return [[`${name} (${facts.join("; ")})`], ...layers.map((layer) => [`  ${layer}: ${ofLayer(layer)}`])];
}

function render({ title, rows, isWhole: hasAllRows }: Section, isWhole: boolean): string {
  const shown = isWhole || hasAllRows || rows.length <= SHOWN_ROWS + 1 ? rows : rows.slice(0, SHOWN_ROWS);
  const widths = (shown[0] ?? []).map((_, column) => Math.max(...shown.map((row) => String(row[column]).length)));
  const lines = shown.map((row) =>
    row.reduce<string>((line, cell, column) => {
      if (Array.isArray(cell)) return `${line}  ${isWhole ? cell.join(", ") : fitted(cell, WIDTH - line.length)}`;
      return `${line}  ${column < row.length - 1 ? cell.padEnd(widths[column] ?? 0) : cell}`;
    }, ""),
  );
  const more = shown.length < rows.length ? [`  … and ${rows.length - shown.length} more`] : [];
  return [title, ...lines, ...more].join("\n");
}

/** At least one name, and as many more as there is room for. */
function fitted(names: string[], room: number): string {
  const text = (shown: number): string =>
    names.slice(0, shown).join(", ") + (shown < names.length ? ` and ${names.length - shown} more` : "");
  let shown = 1;
  while (shown < names.length && text(shown + 1).length <= room) shown++;
  return text(shown);
}
