// The commands that run a pipeline.
export const DISPATCHES = ["vkCmdDispatch", "vkCmdDispatchBase", "vkCmdDispatchIndirect"] as const;
export const MULTI_DRAWS = ["vkCmdDrawMultiEXT", "vkCmdDrawMultiIndexedEXT"] as const;
export const DIRECT_DRAWS = ["vkCmdDraw", "vkCmdDrawIndexed", ...MULTI_DRAWS] as const;
export const INDIRECT_DRAWS = [
  "vkCmdDrawIndirect",
  "vkCmdDrawIndexedIndirect",
  "vkCmdDrawIndirectCount",
  "vkCmdDrawIndexedIndirectCount",
  "vkCmdDrawIndirectByteCountEXT",
] as const;
