/** An action whose code is loaded only when it runs. */
export function lazy<Args extends unknown[]>(find: () => (...args: Args) => Promise<void> | void) {
  return (...args: Args): Promise<void> | void => find()(...args);
}
