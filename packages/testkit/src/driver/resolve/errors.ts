import { didYouMean, UserError } from "@vkstrata/registry";

/** `path` says where in the configuration or request the mistake is. */
export function refuse(path: string, problem: string): never {
  throw new UserError(`Test driver, ${path}: ${problem}`);
}

export function refuseName(path: string, kind: string, name: string, known: Iterable<string>): never {
  refuse(path, `there is no ${kind} ${JSON.stringify(name)}.${didYouMean(name, [...known])}`);
}

/** Tests run without a type check, so a misspelt key has to be caught here. */
export function checkKeys<T extends object>(path: string, value: T, known: readonly (keyof T & string)[]): void {
  if (typeof value !== "object" || value === null || Array.isArray(value)) refuse(path, "expected an object.");
  for (const key of Object.keys(value)) {
    if (!(known as readonly string[]).includes(key)) refuseName(path, "key", key, known);
  }
}

export function checkInteger(path: string, value: number, least: number, most = 0xffff_ffff): number {
  if (!Number.isInteger(value) || value < least || value > most) {
    refuse(path, `expected a whole number from ${least} to ${most}, but got ${String(value)}.`);
  }
  return value;
}
