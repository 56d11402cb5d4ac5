// The advice that src/submit gives, as it plays each submission back.
import { advice } from "@vkstrata/rules";
import { MOBILE } from "./terms";

export const sparseIndices = advice({
  id: "BP-index-buffer-sparse",
  code: 12,
  only: MOBILE,
  unit: "verticesReshaded",
  summary:
    "A draw's indices span more vertices than it has indices, or use less of their span than `index_buffer_utilization_threshold`. A tiler may shade the whole span.",
  fix: "Store the vertices of each mesh, and of each level of detail, together.",
});

export const cacheThrashing = advice({
  id: "BP-index-buffer-cache-thrashing",
  code: 13,
  unit: "verticesReshaded",
  summary:
    "A draw comes back to its vertices after they have left the post-transform cache: distinct indices divided by misses is at most `index_buffer_cache_hit_threshold`.",
  fix: "Reorder the triangles with a vertex-cache optimizer.",
});

export const pipelineBubble = advice({
  id: "BP-pipeline-bubble",
  code: 24,
  only: MOBILE,
  summary:
    "Two of the compute, geometry, fragment and transfer stages wait for each other's latest work, so one of them stands idle.",
  fix: "Wait in the latest stage that needs the data, or put independent work between the two.",
});

export const redundantStore = advice({
  id: "BP-redundant-render-pass-store",
  code: 34,
  only: MOBILE,
  unit: "bytesMoved",
  summary: "A pass clears an attachment that an earlier pass stored and that nothing has read since.",
  fix: "Use STORE_OP_DONT_CARE in the earlier pass.",
});

export const redundantClear = advice({
  id: "BP-redundant-image-clear",
  code: 35,
  unit: "bytesMoved",
  summary: "A pass clears an attachment that a command has cleared and that nothing has used since.",
  fix: "Remove the clear command.",
});

export const inefficientClear = advice({
  id: "BP-inefficient-clear",
  code: 36,
  unit: "bytesMoved",
  summary: "A command clears an image, and a pass then loads it.",
  fix: "Remove the clear command, and use LOAD_OP_CLEAR.",
});
