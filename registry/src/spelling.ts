import { closest } from "fastest-levenshtein";

/** The question that follows "there is no such name", or nothing if there are no names at all. */
export function didYouMean(given: string, names: string[]): string {
  return names.length === 0 ? "" : ` Did you mean "${closest(given.slice(0, 200), names)}"?`;
}
