import { renderTemplate } from "../../template";
import { environmentVariable, snakeCase } from "../naming";
import { rangeOf, type SettingConfig } from "../setting-config";
import { defaultText } from "./description";
import type { LayerEmitter } from "./layer-emitter";

/** Inside a code span a backslash shows, except before the bar that would end the cell. */
const cell = (text: string): string =>
  text
    .replace(/\s+/g, " ")
    .replace(/`[^`]*`|[|<\\]/g, (found) => (found.length > 1 ? found.replaceAll("|", "\\|") : `\\${found}`));

function defaultCell(text: string): string {
  if (text === "") return "none";
  // A line break would end the row, and space at either end would not show.
  const shown = /^\s|\s$|\p{Cc}/u.test(text) ? JSON.stringify(text) : text;
  const longestRun = (shown.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  const fence = "`".repeat(longestRun + 1);
  return [fence, shown.replaceAll("|", "\\|"), fence].join(longestRun > 0 ? " " : "");
}

function valuesOf(setting: SettingConfig): string {
  if ("choices" in setting) {
    const names = setting.choices.map((choice) => `\`${choice}\``).join(", ");
    return setting.type === "choice" ? names : `any of ${names}`;
  }
  const { min, max } = rangeOf(setting);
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
      default: defaultCell(defaultText(setting)),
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
