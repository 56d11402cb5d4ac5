import { canonicalName } from "@vkstrata/builder";
import { didYouMean, UserError } from "@vkstrata/registry";
import type { Manifest } from "./manifest";

/** Stands for every layer, as it does in vk_layer_settings.txt. */
export const ALL_LAYERS = "strata";

export interface Assignment {
  layer: string;
  key: string;
  value: string;
}

export function parseAssignment(text: string): Assignment {
  const [, layer, key, value] = /^\s*([^=]+)\.([^.=]+?)\s*=(.*)$/s.exec(text) ?? [];
  if (layer === undefined || key === undefined || value === undefined) {
    throw new UserError(`--set takes layer.key=value, and ${JSON.stringify(text)} is not of that form.`);
  }
  return { layer: canonicalName(layer), key: key.toLowerCase().replaceAll("-", "_"), value };
}

/**
 * The variables for the assignments. One with an unknown name is left out, so that the layer does not warn of it again.
 * Values are for the layer to judge: it accepts more spellings than its manifest lists.
 */
export function settingsEnvironment(
  assignments: Assignment[],
  manifests: Manifest[],
  onWarning: (message: string) => void,
): Record<string, string> {
  const variables: Record<string, string> = {};
  const warnings = new Set<string>();
  for (const assignment of assignments) {
    const { layer, key, value } = assignment;
    const targets = targetsOf(assignment, manifests);
    const problem = findUnknownName(assignment, manifests);
    if (problem) warnings.add(`--set ${layer}.${key} is ignored: ${problem}`);
    else variables[variableName(layer === ALL_LAYERS ? undefined : targets[0], key)] = value;
  }
  for (const warning of warnings) onWarning(warning);
  return variables;
}

/** The variable that sets `key` for one layer or, without a manifest, for all. */
export function variableName(manifest: Manifest | undefined, key: string): string {
  const own = manifest?.settings.find((setting) => setting.key === key)?.env;
  const prefix = manifest?.name.replace(/^VK_LAYER_/, "VK_") ?? "VK_STRATA";
  return own ?? `${prefix}_${key}`.toUpperCase();
}

export function targetsOf({ layer }: Assignment, all: Manifest[]): Manifest[] {
  return all.filter((manifest) => layer === ALL_LAYERS || canonicalName(manifest.name) === layer);
}

/** Says which of the assignment's two names the manifests do not know. */
export function findUnknownName(assignment: Assignment, all: Manifest[]): string | undefined {
  const { layer, key } = assignment;
  const targets = targetsOf(assignment, all);
  if (targets.length === 0) {
    const names = all.map((manifest) => canonicalName(manifest.name));
    return `${JSON.stringify(layer)} is not among the layers.${didYouMean(layer, [...names, ALL_LAYERS])}`;
  }
  const keys = targets.flatMap((manifest) => manifest.settings.map((setting) => setting.key));
  return keys.includes(key) ? undefined : `there is no setting ${JSON.stringify(key)}.${didYouMean(key, keys)}`;
}
