/** The question that follows "there is no such name", or nothing if there are no names at all. */
export function didYouMean(given: string, names: string[]): string {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- only a mistake pays for loading it
  const { closest } = require("fastest-levenshtein") as typeof import("fastest-levenshtein");
  return names.length === 0 ? "" : ` Did you mean "${closest(given.slice(0, 200), names)}"?`;
}
