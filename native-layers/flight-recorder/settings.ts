import type { ModuleConfig } from "@vkstrata/generator";

type Settings = NonNullable<ModuleConfig["settings"]>;

const flag = (variable: string, description: string, on = false): Settings[string] => ({
  type: "boolean",
  default: on,
  description,
  replaces: { variable },
});

const all: Settings = {
  output_path: {
    type: "folder",
    default: "",
    description: "Where each run's folder is made. With none, in capture_dir, or else in vkstrata-out.",
    replaces: { variable: "GFR_OUTPUT_PATH" },
  },
  watchdog_timeout_ms: {
    type: "integer",
    min: 0,
    max: 86_400_000,
    default: 0,
    description: "Dumps when pending work makes no progress for this long. 0 turns the watchdog off.",
    replaces: { variable: "GFR_WATCHDOG_TIMEOUT_MS" },
  },
  watchdog_action: {
    type: "choice",
    choices: ["dump", "abort"],
    default: "dump",
    description: "Whether the program carries on after the watchdog's dump, or is aborted.",
  },
  trigger_file: {
    type: "file",
    default: "",
    description: "When this file appears, the layer deletes it and dumps every device.",
  },
  breadcrumbs: {
    type: "choice",
    choices: ["best", "buffer_marker", "checkpoints", "core"],
    spellings: { auto: "best" },
    default: "best",
    description: "How progress is followed. `best` takes the first of the others that the device has.",
  },
  instrument_all_commands: flag("GFR_INSTRUMENT_ALL_COMMANDS", "Marks every command, as far as the device allows."),
  dump_all_command_buffers: flag(
    "GFR_DUMP_ALL_COMMAND_BUFFERS",
    "Also lists finished command buffers, and each queue's last 64 finished submissions.",
  ),
  track_semaphores: flag("GFR_TRACK_SEMAPHORES", "Follows semaphores, to show their values and waits.", true),
  trace_all_semaphores: flag("GFR_TRACE_ALL_SEMAPHORES", "Logs each semaphore event on stderr."),
  trace_on: flag("GFR_TRACE_ON", "Logs on stderr each recorded command, and each device call that has a result."),
  shaders_dump: flag("GFR_SHADERS_DUMP", "Writes each shader's SPIR-V when it is created."),
  shaders_dump_on_bind: flag("GFR_SHADERS_DUMP_ON_BIND", "Writes a shader's SPIR-V when it is first bound."),
  shaders_dump_on_crash: flag("GFR_SHADERS_DUMP_ON_CRASH", "Writes the SPIR-V of the suspects' shaders with a dump."),
};

/** LunarG's crash diagnostic layer, which grew out of GFR, has these keys too. */
const SHARED_KEYS = [
  "output_path",
  "watchdog_timeout_ms",
  "instrument_all_commands",
  "track_semaphores",
  "trace_all_semaphores",
  "trace_on",
];

export const settings: Settings = Object.fromEntries(
  Object.entries(all).map(([key, setting]) => [
    key,
    SHARED_KEYS.includes(key) ? { ...setting, replaces: { ...setting.replaces, key } } : setting,
  ]),
);
