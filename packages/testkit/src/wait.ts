export function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** Polls until `probe` gives something truthy, and returns that. */
export function waitFor<Value>(what: string, probe: () => Value, timeoutMs = 20_000): NonNullable<Value> {
  const deadline = performance.now() + timeoutMs;
  for (;;) {
    const value = probe();
    if (value) return value;
    if (performance.now() > deadline) throw new Error(`Waited ${timeoutMs} ms in vain for ${what}.`);
    sleep(2);
  }
}
