import type { LayerConfig } from "@vkstrata/generator";

type Settings = NonNullable<LayerConfig["settings"]>;

const count = (value: number, description: string, min = 0): Settings[string] => ({
  type: "integer",
  min,
  default: value,
  description,
});
const ratio = (description: string): Settings[string] => ({ type: "number", min: 0, default: 0.5, description });

/** PerfDoc's config file spells each of these in camel case. */
const PERFDOC: Settings = {
  min_device_allocation_size: count(256 * 1024, "The smallest allocation that passes, in bytes."),
  min_dedicated_allocation_size: count(2 * 1024 * 1024, "The same, for one that holds a single resource."),
  max_efficient_samples: count(4, "The highest sample count that passes."),
  max_instanced_vertex_buffers: count(1, "How many instance-rate bindings a pipeline may have."),
  thread_group_size: count(4, "Each workgroup dimension above 1 should be a multiple of this.", 1),
  max_efficient_work_group_threads: count(64, "The most invocations that a workgroup may have."),
  small_indexed_drawcall_indices: count(
    10,
    "An indexed draw of at most this many indices, over all instances, is small.",
  ),
  max_small_indexed_drawcalls: count(10, "This many small indexed draws in a recording are reported."),
  depth_pre_pass_min_vertices: count(500, "The smallest draw that counts towards a depth pre-pass."),
  depth_pre_pass_min_indices: count(500, "The same, for an indexed draw."),
  depth_pre_pass_num_draw_calls: count(20, "This many depth-only draws, and as many depth-equal, make a pre-pass."),
  unclamped_max_lod: { type: "number", default: 32, description: "The lowest `maxLod` that passes." },
  index_buffer_scanning_enable: {
    type: "boolean",
    default: true,
    description: "Whether to read index buffers and the arguments of indirect draws.",
  },
  index_buffer_scanning_in_place: {
    type: "boolean",
    default: false,
    description: "Scan a direct draw's indices when it is recorded, and not at each submission.",
  },
  index_buffer_scan_min_index_count: count(128, "The smallest draw that is scanned."),
  index_buffer_utilization_threshold: ratio("The least share of the vertices in its span that a draw should use."),
  index_buffer_cache_hit_threshold: ratio("Distinct indices divided by cache misses should be above this."),
  index_buffer_vertex_post_transform_cache: {
    type: "integer",
    min: 0,
    max: 4096,
    default: 32,
    description: "The entries of the modelled vertex cache.",
  },
};

const camelCase = (key: string): string => key.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());

export const SETTINGS: Settings = {
  profile: {
    type: "choice",
    choices: ["all", "mobile", "desktop"],
    default: "all",
    description: "The kind of GPU to give advice for.",
  },
  ...Object.fromEntries(
    Object.entries(PERFDOC).map(([key, setting]) => [key, { ...setting, replaces: { key: camelCase(key) } }]),
  ),
  habit_length: count(5, "What happens in this many frames or recordings in a row is taken to happen in all.", 2),
  redundant_binds: count(10, "This many redundant binds of one kind in a recording are reported.", 1),
  barriers_in_a_row: count(4, "This many barrier commands with no work between them are reported.", 2),
  small_command_buffer_work: count(
    4,
    "At most this many draws, dispatches and transfers make a submission or a secondary small.",
  ),
  small_submissions: count(10, "This many small submissions in a frame are reported.", 1),
  small_secondaries: count(10, "This many small secondaries in a recording are reported.", 1),
};
