import { variableName, type BuiltLayer } from "@vkstrata/launcher";
import { EXPLICIT_FOLDER, IMPLICIT_FOLDER, SCRIPT_PREFIX, SETTINGS_FILE } from "./layout";
import { OVERRIDE_SWITCH } from "./manifests";

// Layers' names have only letters, digits and underscores, so they need no quoting in either script.

/**
 * It needs no program but the shell, unless it is started through a link. Its own variables have a prefix, since the
 * program would inherit the change to an exported one.
 */
export function shellScript(layers: BuiltLayer[]): string {
  const pins = `$strata_bundle/${SCRIPT_PREFIX}/${IMPLICIT_FOLDER}`;
  return `#!/bin/sh
# Starts a program under the Vulkan layers in this folder.
if [ $# -eq 0 ]; then
  printf 'Usage: %s PROGRAM [ARGUMENT...]\\n' "$0" >&2
  exit 2
fi
strata_script=$0
if [ -L "$strata_script" ]; then strata_script=$(readlink -f -- "$strata_script") || exit; fi
case $strata_script in */*) ;; *) strata_script=./$strata_script ;; esac
strata_bundle=$(CDPATH='' cd -P -- "\${strata_script%/*}" && pwd) || exit
case $strata_bundle in *:*)
  printf 'The Vulkan loader cannot be given %s, because of the ":". Rename that folder.\\n' "$strata_bundle" >&2
  exit 2 ;;
esac

export VK_LAYER_SETTINGS_PATH="$strata_bundle/${SETTINGS_FILE}"

# Every loader finds the layers through the first variable. Newer ones find them before all others through the second.
export XDG_CONFIG_DIRS="$strata_bundle/${SCRIPT_PREFIX}:\${XDG_CONFIG_DIRS:-/etc/xdg}"
if [ -n "$VK_IMPLICIT_LAYER_PATH" ]; then
  export VK_IMPLICIT_LAYER_PATH="${pins}:$VK_IMPLICIT_LAYER_PATH"
else
  export VK_ADD_IMPLICIT_LAYER_PATH="${pins}\${VK_ADD_IMPLICIT_LAYER_PATH:+:$VK_ADD_IMPLICIT_LAYER_PATH}"
fi

# Older loaders take the last build of a layer that is turned on, so nothing may turn another on.
${rivalSwitches(layers)
  .map((name) => `export ${name}=1`)
  .join("\n")}
strata_others=
strata_rest=$VK_INSTANCE_LAYERS:
while [ -n "$strata_rest" ]; do
  strata_name=\${strata_rest%%:*}
  strata_rest=\${strata_rest#*:}
  case $strata_name in
    '' | ${layers.map(({ name }) => name).join(" | ")}) ;;
    *) strata_others=\${strata_others:+$strata_others:}$strata_name ;;
  esac
done
if [ -n "$strata_others" ]; then export VK_INSTANCE_LAYERS="$strata_others"; else unset VK_INSTANCE_LAYERS; fi

# Without this, a loader older than VK_EXT_layer_settings refuses that extension.
export VK_LOADER_DISABLE_INST_EXT_FILTER="\${VK_LOADER_DISABLE_INST_EXT_FILTER:-1}"

for strata_folder in "\${XDG_CONFIG_HOME:-$HOME/.config}" "\${XDG_DATA_HOME:-$HOME/.local/share}" /etc; do
  strata_file=$strata_folder/vulkan/loader_settings.d/vk_loader_settings.json
  if [ -f "$strata_file" ]; then printf 'Warning: %s may overrule the layers of %s.\\n' "$strata_file" "$strata_bundle" >&2; fi
done
exec "$@"
`;
}

/** Without the registry, only a loader that has VK_ADD_IMPLICIT_LAYER_PATH finds the pins. Others get the names. */
export function batchScript(layers: BuiltLayer[]): string {
  const inBundle = (path: string): string => `%~dp0${path.replaceAll("/", "\\")}`;
  const pins = inBundle(`${SCRIPT_PREFIX}/${IMPLICIT_FOLDER}`);
  const names = layers.map(({ name }) => name);
  const prepend = (name: string, value: string): string => `set "${name}=${value};%${name}%"`;
  return [
    "@echo off",
    "rem Starts a program under the Vulkan layers in this folder.",
    "setlocal",
    'if "%~1"=="" goto usage',
    `set "VK_LAYER_SETTINGS_PATH=${inBundle(SETTINGS_FILE)}"`,
    prepend("VK_ADD_IMPLICIT_LAYER_PATH", pins),
    `if defined VK_IMPLICIT_LAYER_PATH ${prepend("VK_IMPLICIT_LAYER_PATH", pins)}`,
    prepend("VK_ADD_LAYER_PATH", inBundle(EXPLICIT_FOLDER)),
    `if defined VK_LAYER_PATH ${prepend("VK_LAYER_PATH", inBundle(EXPLICIT_FOLDER))}`,
    prepend("VK_INSTANCE_LAYERS", names.join(";")),
    ...rivalSwitches(layers).map((name) => `set "${name}=1"`),
    'if not defined VK_LOADER_DISABLE_INST_EXT_FILTER set "VK_LOADER_DISABLE_INST_EXT_FILTER=1"',
    "%*",
    "exit /b %ERRORLEVEL%",
    ":usage",
    "echo Usage: %~nx0 PROGRAM [ARGUMENT...] 1>&2",
    "exit /b 2",
    "",
  ].join("\r\n");
}

/** The variables that turn off implicit installs of the layers, and any override. */
function rivalSwitches(layers: BuiltLayer[]): string[] {
  return [...layers.map((layer) => variableName(layer, "disable")), OVERRIDE_SWITCH];
}
