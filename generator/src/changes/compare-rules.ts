import type { RuleSummary } from "./survey";

export interface RuleChanges {
  /** As `file:line: what the release lacks`. */
  leftOut: string[];
  newlyIn: string[];
  lostIds: string[];
  gainedIds: string[];
}

const placeOf = (line: string): string => line.split(": ", 1).join();
const byPlace = new Intl.Collator("en", { numeric: true }).compare;

/** Where the first release's rules are unknown, all that is left out is news. */
export function compareRules(from: RuleSummary | undefined, to: RuleSummary | undefined): RuleChanges {
  if (!from || !to) return { leftOut: to?.leftOut.toSorted(byPlace) ?? [], newlyIn: [], lostIds: [], gainedIds: [] };
  const leftOut = to.leftOut.filter((line) => !from.leftOut.includes(line)).sort(byPlace);
  const stillOut = new Set(leftOut.map(placeOf));
  return {
    leftOut,
    newlyIn: from.leftOut.filter((line) => !to.leftOut.includes(line) && !stillOut.has(placeOf(line))).sort(byPlace),
    lostIds: idsOnlyIn(from, to),
    gainedIds: idsOnlyIn(to, from),
  };
}

/** Releases respell the words of an ID but keep its number, so a rule has lost one only if it has fewer of that number. */
function idsOnlyIn(summary: RuleSummary, other: RuleSummary): string[] {
  const unmatched = (one: RuleSummary, two: RuleSummary): [id: string, key: string][] =>
    Object.entries(one.checked)
      .filter(([id]) => !Object.hasOwn(two.checked, id))
      .map(([id, place]) => [id, `${place} ${/\d{5}$/.exec(id)?.[0] ?? id}`]);
  const respelt = unmatched(other, summary).map(([, key]) => key);
  return unmatched(summary, other).flatMap(([id, key]) => {
    const index = respelt.indexOf(key);
    if (index >= 0) respelt.splice(index, 1);
    return index >= 0 ? [] : id;
  });
}
