const BRAND = Symbol.for("vkstrata.UserError");

/** A failure that the user can mend. Its message names the cause and the fix, and is shown without a stack trace. */
export class UserError extends Error {
  override name = "UserError";

  static {
    Object.defineProperty(this.prototype, BRAND, { value: true });
  }

  /** Each library that is installed from a tarball has its own copy of this class, and all copies count as one. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    if (this !== UserError) return Function.prototype[Symbol.hasInstance].call(this, value);
    return typeof value === "object" && value !== null && BRAND in value;
  }
}
