import type { OutputFile } from "../../emitter";
import { renderTemplate } from "../../template";
import { commentText, identifier, pascalCase, settingMember } from "../naming";
import { eventParameters } from "../resolve-hooks";
import type { Stage } from "../resolve-layer";
import type { SettingConfig } from "../setting-config";
import type { LayerEmitter } from "./layer-emitter";

/** The C++ type of a setting, and how it is taken from a `SettingValue`. */
function cppSetting(key: string, setting: SettingConfig): { type: string; read: string } {
  const value = `values["${key}"]`;
  const choice = `${pascalCase(key)}Choice`;
  switch (setting.type) {
    case "boolean":
      return { type: "bool", read: `${value}.integers.front() != 0` };
    case "integer":
      return { type: "int64_t", read: `${value}.integers.front()` };
    case "integers":
      return { type: "std::vector<int64_t>", read: `${value}.integers` };
    case "number":
      return { type: "double", read: `${value}.number` };
    case "choice":
      return { type: choice, read: `${value}.integersAs<${choice}>().front()` };
    case "choices":
      return { type: `std::vector<${choice}>`, read: `${value}.integersAs<${choice}>()` };
    case "texts":
      return { type: "std::vector<std::string>", read: `${value}.texts` };
    default:
      return { type: "std::string", read: `${value}.texts.front()` };
  }
}

const commented = <Item extends { doc: string }>(item: Item): Item => ({ ...item, doc: commentText(item.doc) });

/** The header that declares a stage's handlers, events and settings. `behind` are the headers of what it uses. */
export function stageHeader({ module, namespace, header, handlers }: Stage, behind: string[]): OutputFile {
  const settings = Object.entries(module.settings).map(([key, setting]) => ({
    ...cppSetting(key, setting),
    member: settingMember(key),
    doc: commentText(setting.description),
    choiceType: `${pascalCase(key)}Choice`,
    choices: "choices" in setting ? setting.choices.map(identifier) : [],
  }));
  const events = module.events.map((event) => ({ ...commented(event), parameters: eventParameters(event) }));
  const includes = [...behind, ...module.includes];
  return {
    path: header,
    text: renderTemplate("layer/hooks.h.hbs", {
      namespace,
      includes,
      handlers: handlers.map(commented),
      settings,
      events,
    }),
  };
}

export const hooks: LayerEmitter = {
  name: "hooks",
  emit({ stages, own, ownModules }) {
    const headersOf = (some: Stage[]): string[] => some.map(({ header }) => header);
    const runtime = stages.filter((stage) => stage !== own && !ownModules.includes(stage));
    return [
      stageHeader(own, headersOf([...runtime, ...ownModules])),
      ...ownModules.map((stage) => stageHeader(stage, headersOf(runtime))),
    ];
  },
};
