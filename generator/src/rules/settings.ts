// A layer's own settings, as rules read them.
import { camelCase, identifier } from "../layer/naming";
import type { SettingConfig } from "../layer/setting-config";
import { constant, signed } from "./arithmetic";
import { flag } from "./logic";
import { fixedText, RuleError, type Group, type Int, type Text, type Value } from "./value";

export type Settings = Record<string, SettingConfig>;

export const settingCpp = (key: string, call: string): string =>
  `strata::settings(${call}).${identifier(camelCase(key))}`;

function typeOf(setting: SettingConfig): string | undefined {
  if (setting.type === "choice") return setting.choices.map((choice) => `"${choice}"`).join(" | ");
  const types: Partial<Record<SettingConfig["type"], string>> = {
    boolean: "boolean",
    integer: "number",
    number: "number",
    integers: "readonly number[]",
  };
  return types[setting.type];
}

/** The members of `RuleSettings`. Rules cannot work with text, so they do not see such settings. */
export function settingDeclarations(settings: Settings): { name: string; type: string }[] {
  return Object.entries(settings).flatMap(([key, setting]) => {
    const type = typeOf(setting);
    return type ? { name: camelCase(key), type } : [];
  });
}

function valueOf(key: string, setting: SettingConfig): Value {
  const [cpp, name] = [settingCpp(key, "c.call"), [key]];
  const isUnsigned = "min" in setting && (setting.min ?? -1) >= 0;
  const integer = (each: string, eachName: Text): Int => ({
    kind: "int",
    cpp: each,
    name: eachName,
    ...signed(64),
    ...(isUnsigned && { min: 0n }),
  });
  switch (setting.type) {
    case "boolean":
      return flag(cpp, name);
    case "number":
      return { kind: "float", cpp, name };
    case "integer":
      return integer(cpp, name);
    case "integers":
      return { kind: "array", cpp: `std::span<const int64_t>(${cpp})`, name, element: integer };
    case "choice":
      return { ...integer(`int64_t(${cpp})`, name), choices: setting.choices };
    default:
      throw new RuleError(`rules cannot read a setting of type ${setting.type}`);
  }
}

export function settingsGroup(settings: Settings): Group {
  const get = (member: string): Value => {
    const found = Object.entries(settings).find(([key]) => camelCase(key) === member);
    if (!found) throw new RuleError(`the layer has no setting ${member}`);
    return valueOf(...found);
  };
  return { kind: "group", name: ["settings"], get };
}

/** A string that is compared with a choice stands for that choice's number. */
export function asChoiceOf(other: Value, value: Value): Value {
  if (other.kind !== "int" || !other.choices || value.kind !== "string") return value;
  const index = other.choices.indexOf(fixedText(value));
  if (index < 0) throw new RuleError(`${fixedText(value)} is not one of ${other.choices.join(", ")}`);
  return constant(BigInt(index), value.name);
}
