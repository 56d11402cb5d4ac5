// The advice that src/record gives, from what it has seen of a command buffer.
import { advice } from "@vkstrata/rules";
import { MOBILE } from "./terms";

export const smallIndexedDraws = advice({
  id: "BP-many-small-indexed-drawcalls",
  code: 22,
  only: MOBILE,
  summary:
    "A recording has `max_small_indexed_drawcalls` draws of at most `small_indexed_drawcall_indices` indices. Each costs more to set up than to run.",
  fix: "Merge the meshes, or draw them as instances.",
});

export const depthPrePass = advice({
  id: "BP-depth-pre-pass",
  code: 23,
  only: MOBILE,
  unit: "verticesReshaded",
  summary:
    "A pass draws much geometry for depth alone, and again with an equal depth test. A tiler removes hidden surfaces by itself, so the geometry is processed twice for nothing.",
  fix: "Drop the pre-pass, and draw opaque objects from front to back.",
});

export const tileReadback = advice({
  id: "BP-tile-readback",
  code: 31,
  only: MOBILE,
  unit: "bytesMoved",
  summary: "A pass loads an attachment, so each tile is read from memory before it is drawn.",
  fix: "Use LOAD_OP_CLEAR or LOAD_OP_DONT_CARE, unless the pass needs what was there.",
});

export const clearAfterLoad = advice({
  id: "BP-clear-attachments-after-load",
  code: 32,
  only: MOBILE,
  unit: "bytesMoved",
  summary: "vkCmdClearAttachments clears an attachment that the pass has loaded.",
  fix: "Use LOAD_OP_CLEAR.",
});

export const clearBeforeDraw = advice({
  id: "BP-clear-attachments-no-draw-call",
  code: 33,
  summary:
    "vkCmdClearAttachments comes before the first draw of a pass. It is run as a draw, where a load operation is free.",
  fix: "Use LOAD_OP_CLEAR.",
});

export const splitPass = advice({
  id: "BP-split-render-pass",
  only: MOBILE,
  unit: "bytesMoved",
  summary: "A pass loads the attachments that the pass before it stored, with no other work between the two.",
  fix: "Draw both in one pass, or suspend and resume it.",
});

export const redundantPipelineBinds = advice({
  id: "BP-redundant-pipeline-binds",
  summary: "A recording binds the pipeline that is already bound, `redundant_binds` times.",
  fix: "Sort draws by pipeline, and bind only when it changes.",
});

export const redundantSetBinds = advice({
  id: "BP-redundant-descriptor-set-binds",
  summary: "A recording binds the descriptor sets that are already bound, `redundant_binds` times.",
  fix: "Bind only the sets that change.",
});

export const redundantBufferBinds = advice({
  id: "BP-redundant-buffer-binds",
  summary: "A recording binds the vertex or index buffers that are already bound, `redundant_binds` times.",
  fix: "Bind only when they change, and select a mesh with firstIndex and vertexOffset.",
});

export const unbatchedBarriers = advice({
  id: "BP-unbatched-barriers",
  summary:
    "`barriers_in_a_row` barrier commands follow each other with no work between them. Each can drain the GPU and flush its caches.",
  fix: "Put them all in one command.",
});

export const smallSecondaries = advice({
  id: "BP-many-small-secondaries",
  summary:
    "A recording executes `small_secondaries` secondary command buffers that hold little work. Each has to set all its state again.",
  fix: "Give each secondary more draws, or record them inline.",
});

export const missingOneTimeSubmit = advice({
  id: "BP-missing-one-time-submit",
  summary:
    "A command buffer is submitted once and recorded again, `habit_length` times in a row, without telling the driver so.",
  fix: "Begin it with ONE_TIME_SUBMIT_BIT.",
});
