import * as z from "zod/mini";

// Each message completes the sentence `name="value" of <tag> must be …`.

function matching(pattern: RegExp, description: string): z.ZodMiniString<string> {
  return z.string().check(z.regex(pattern, description));
}

export const text = z.string();
/** Names end up in generated code, so nothing else may pass for one. */
export const identifier = matching(/^[A-Za-z_]\w*$/, "a C identifier");
export const count = matching(/^\d{1,9}$/, "a whole number");
export const versionNumber = matching(/^\d+\.\d+$/, "a version such as 1.3");

export const optionalText = z.optional(text);
export const optionalIdentifier = z.optional(identifier);
export const optionalCount = z.optional(count);
export const optionalInteger = z.optional(matching(/^-?\d{1,9}$/, "an integer"));
export const optionalVersionNumber = z.optional(versionNumber);
export const optionalBoolean = z.optional(matching(/^(true|false)$/, "true or false"));
export const optionalBooleans = z.optional(matching(/^(true|false)(,(true|false))*$/, "a list of true and false"));

/** The items of a comma-separated attribute. */
export function list(attribute: string | undefined): string[] {
  return attribute ? attribute.split(",").map((item) => item.trim()) : [];
}

export function numberOrNull(attribute: string | undefined): number | null {
  return attribute === undefined ? null : Number(attribute);
}
