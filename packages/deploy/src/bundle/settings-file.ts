import {
  ALL_LAYERS,
  findUnknownName,
  targetsOf,
  type Assignment,
  type Manifest,
  type Setting,
} from "@vkstrata/launcher";
import { didYouMean, UserError } from "@vkstrata/registry";

const BOOLEANS = ["true", "false", "on", "off", "yes", "no", "1", "0"];
const NUMBER_FORMS: Record<string, RegExp> = {
  INT: /^([+-]?\d+(\.0)?|0x[\da-f]+)$/i,
  FLOAT: /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i,
};

/** The text of vk_layer_settings.txt. A mistake is an error here, since whoever runs the bundle cannot mend it. */
export function settingsFile(
  assignments: Assignment[],
  layers: Manifest[],
  onWarning: (message: string) => void,
): string {
  const lines = new Map<string, string>();
  for (const assignment of assignments) {
    const { layer, key, value } = assignment;
    const option = `--set ${layer}.${key}`;
    const settings = targetsOf(assignment, layers).flatMap((each) => each.settings.filter((one) => one.key === key));
    const bare = value.trim().replace(/^(["'])(.*)\1$/s, "$2");
    const problem = findUnknownName(assignment, layers) ?? settings.map((one) => findBadValue(one, bare)).find(Boolean);
    if (problem) throw new UserError(`${option}: ${problem}`);
    const doubt = settings.map((setting) => findUnlistedChoice(setting, bare)).find(Boolean);
    if (doubt) onWarning(`${option}: ${doubt}`);

    const prefix = layer === ALL_LAYERS ? layer : `${ALL_LAYERS}_${layer.replaceAll("-", "_")}`;
    lines.set(`${prefix}.${key}`, written(value.trim(), option));
  }
  const heading = "# The settings of this bundle's layers. VK_STRATA_* variables are stronger.\n";
  return heading + [...lines].map(([key, value]) => `${key} = ${value}\n`).join("");
}

function findBadValue({ type = "", range = {} }: Setting, value: string): string | undefined {
  const quoted = JSON.stringify(value);
  if (type === "BOOL" && !BOOLEANS.includes(value.toLowerCase())) return `${quoted} is neither true nor false.`;
  const form = NUMBER_FORMS[type];
  if (!form) return undefined;
  if (!form.test(value)) return `${quoted} is not a ${type === "INT" ? "whole " : ""}number.`;
  if (Number(value) < (range.min ?? -Infinity)) return `${value} is below the minimum, ${range.min}.`;
  return Number(value) > (range.max ?? Infinity) ? `${value} is above the maximum, ${range.max}.` : undefined;
}

/** Only a doubt: a layer accepts more spellings than its manifest lists. */
function findUnlistedChoice({ flags }: Setting, value: string): string | undefined {
  const choices = flags?.map(({ key }) => key.toLowerCase());
  if (!choices) return undefined;
  const word = value.split(",").find((each) => each.trim() && !choices.includes(each.trim().toLowerCase()));
  return word && `${JSON.stringify(word)} is not one of ${choices.join(", ")}.${didYouMean(word, choices)}`;
}

/** So that the file gives the layer what a variable with this value would. */
function written(value: string, option: string): string {
  if (/[\r\n\0]/.test(value)) throw new UserError(`${option}: a settings file cannot hold a value of several lines.`);
  const startsComment = /(^|\s)#/.test(value.replace(/"[^"]*("|$)/g, "_"));
  if (!startsComment) return value;
  if (!value.includes('"')) return `"${value.replace(/^'([^']*)'$/, "$1")}"`;
  throw new UserError(`${option}: a settings file cannot hold both a " and a # that starts a word. Leave one out.`);
}
