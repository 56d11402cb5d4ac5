import type { Value } from "./value";

export interface Binding {
  /** A file's own names are worked out when a rule first uses them, so their order does not matter. */
  get(): Value;
  /** For a `let`, its C++ variable. */
  variable?: string;
}

export class Scope {
  private readonly bindings = new Map<string, Binding>();

  constructor(private readonly outer?: Scope) {}

  find(name: string): Binding | undefined {
    return this.bindings.get(name) ?? this.outer?.find(name);
  }

  bind(name: string, binding: Binding): void {
    this.bindings.set(name, binding);
  }

  set(name: string, value: Value): void {
    this.bind(name, { get: () => value });
  }
}
