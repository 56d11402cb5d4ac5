import { renderTemplate } from "../../template";
import { environmentVariable, snakeCase } from "../naming";
import type { SettingConfig } from "../setting-config";
import { defaultText } from "./description";
import type { LayerEmitter } from "./layer-emitter";

/** Inside a code span a backslash shows, except before the bar that would end the cell. */
const cell = (text: string): string =>
  text
    .replace(/\s+/g, " ")
    .replace(/`[^`]*`|[|<\\]/g, (found) => (found.length > 1 ? found.replaceAll("|", "\\|") : `\\${found}`));

function valuesOf(setting: SettingConfig): string {
  if ("choices" in setting) {
    const names = setting.choices.map((choice) => `\`${choice}\``).join(", ");
    return setting.type === "choice" ? names : `any of ${names}`;
  }
  const { min, max } = setting as { min?: number; max?: number };
  return [setting.type, min === undefined ? [] : `from ${min}`, max === undefined ? [] : `up to ${max}`]
    .flat()
    .join(" ");
}

export const settingsReference: LayerEmitter = {
  name: "settings-reference",
  emit({ config, settings }) {
    const rows = Object.entries(settings).map(([key, setting]) => ({
      key,
      values: valuesOf(setting),
      default: defaultText(setting) === "" ? "none" : `\`${defaultText(setting).replaceAll("|", "\\|")}\``,
      description: cell(setting.description),
    }));
    const text = renderTemplate("layer/settings.md.hbs", {
      rows,
      prefix: `strata_${snakeCase(config.name)}`,
      variable: environmentVariable(config.name, "<key>"),
    });
    return [{ path: "settings.md", text }];
  },
};
