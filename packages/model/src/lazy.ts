/** Defines an enumerable property whose value is computed when it is first read. */
export function defineLazily(target: object, name: string, compute: () => unknown): void {
  let value: unknown;
  Object.defineProperty(target, name, {
    enumerable: true,
    configurable: true,
    get: () => (value ??= compute()),
    set: (assigned: unknown) => Object.defineProperty(target, name, { value: assigned, writable: true }),
  });
}
