import { z } from "zod";
import { collision, identifier, settingMember } from "./naming";

export const replacedNameSchema = z.strictObject({ key: z.string().optional(), variable: z.string().optional() });

const common = {
  description: z.string().min(1),
  /** What the tool that this layer replaces called the setting, in its files and in the environment. */
  replaces: replacedNameSchema.optional(),
};
const range = { min: z.number().optional(), max: z.number().optional() };
const choiceName = z.string().regex(/^[a-z][a-z0-9_]*$/, "write it in lower case, with underscores");
const choices = {
  choices: z.array(choiceName).min(1),
  /** Further words that mean one of the choices. */
  spellings: z.record(z.string(), z.string()).optional(),
};

const setting = z.discriminatedUnion("type", [
  z.strictObject({ type: z.literal("boolean"), default: z.boolean(), ...common }),
  z.strictObject({ type: z.literal("integer"), default: z.int(), ...range, ...common }),
  z.strictObject({ type: z.literal("number"), default: z.number(), ...range, ...common }),
  z.strictObject({ type: z.enum(["text", "file", "folder"]), default: z.string(), ...common }),
  z.strictObject({ type: z.literal("choice"), default: z.string(), ...choices, ...common }),
  z.strictObject({ type: z.literal("choices"), default: z.array(z.string()), ...choices, ...common }),
  z.strictObject({ type: z.literal("texts"), default: z.array(z.string().regex(/^[^,]+$/)), ...common }),
  z.strictObject({ type: z.literal("integers"), default: z.array(z.int()), ...range, ...common }),
]);

export type SettingConfig = z.infer<typeof setting>;

export function rangeOf(config: SettingConfig): { min?: number; max?: number } {
  return config.type === "integer" || config.type === "integers" || config.type === "number" ? config : {};
}

function problemOf(config: SettingConfig): string | undefined {
  const defaults = [config.default].flat();
  if ("choices" in config) {
    const used = [...defaults, ...Object.values(config.spellings ?? {})];
    const stray = used.find((word) => !config.choices.includes(String(word)));
    if (stray !== undefined) return `"${stray}" is not among the choices`;
    if (new Set(config.choices).size < config.choices.length) return "a choice is listed twice";
    return collision(config.choices, identifier);
  }
  const { min = -Infinity, max = Infinity } = rangeOf(config);
  const outside = defaults.some((value) => typeof value === "number" && (value < min || value > max));
  return outside ? "the default is outside min and max" : undefined;
}

export const settingSchema = setting.superRefine((config, context) => {
  const message = problemOf(config);
  if (message) context.addIssue({ code: "custom", message });
});

const settingKeySchema = z
  .string()
  .regex(/^[a-z][a-z0-9]*(_[a-z0-9]+)*$/, "write a setting's key in lower case, with underscores")
  .refine((key) => key !== "enable" && key !== "disable", "this key is kept for turning the implicit layer on and off");

/** Those of one layer or module, which become the members of one struct. */
export const settingsSchema = z.record(settingKeySchema, settingSchema).superRefine((settings, context) => {
  const message = collision(Object.keys(settings), settingMember);
  if (message) context.addIssue({ code: "custom", message });
});
