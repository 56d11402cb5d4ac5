// The advice that src/create/shaders.cpp gives.
import { advice } from "@vkstrata/rules";
import { MOBILE } from "./terms";

export const unreadableShader = advice({
  id: "BP-shader-not-analysed",
  code: 0,
  severity: "warning",
  only: MOBILE,
  summary: "A stage's SPIR-V cannot be read or lacks its entry point, so the shader checks skip it.",
  fix: "Run the validation layer, or spirv-val, on it.",
});

export const workgroupAlignment = advice({
  id: "BP-compute-no-thread-group-alignment",
  code: 18,
  only: MOBILE,
  summary:
    "A workgroup has one invocation, or a dimension above 1 that is no multiple of `thread_group_size`, so lanes stay idle.",
  fix: "Choose a size such as 64×1×1 or 8×8×1.",
});

export const largeWorkgroup = advice({
  id: "BP-compute-large-work-group",
  code: 19,
  only: MOBILE,
  summary:
    "A workgroup has more invocations than `max_efficient_work_group_threads`, so fewer groups fit on a core and barriers stall more of it.",
  fix: "Use workgroups of 64 invocations.",
});

export const poorLocality = advice({
  id: "BP-compute-poor-spatial-locality",
  code: 20,
  only: MOBILE,
  summary:
    "A workgroup is a single row, and its shader uses an image of two or more dimensions, which is laid out in blocks.",
  fix: "Use a square workgroup, such as 8×8×1.",
});

export const potentialPushConstant = advice({
  id: "BP-potential-push-constant",
  code: 21,
  only: MOBILE,
  summary:
    "A stage without push constants reads array-free members of a uniform block. Each member is reported, and then their total size.",
  fix: "Pass small values that change often as push constants.",
});
