// This API loads in a fraction of the time of zod's newer ones, which a load of 0.8 s cannot spare.
import { z } from "zod/v3";

// Each message completes the sentence `name="value" of <tag> must be …`.

function matching(pattern: RegExp, description: string): z.ZodString {
  return z.string().regex(pattern, description);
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

const passed = new Map<z.ZodTypeAny, Set<string>>();

/** What a value should have been, or undefined if it is right. A short value that has passed is not checked again. */
export function check(schema: z.ZodTypeAny, value: string): string | undefined {
  if (schema === text || schema === optionalText || passed.get(schema)?.has(value)) return undefined;
  const result = schema.safeParse(value);
  if (!result.success) return result.error.issues[0]?.message;
  // A longer string would be a slice of the file, and keep all of it in memory.
  if (value.length < 13) passed.set(schema, (passed.get(schema) ?? new Set<string>()).add(value));
  return undefined;
}
