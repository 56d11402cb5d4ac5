// Accesses against the stages that can make them.
import { hasAny, must } from "@vkstrata/rules";
import { GRAPHICS_SHADER_STAGES } from "./stages";

const GRAPHICS = VK_PIPELINE_STAGE_2_ALL_GRAPHICS_BIT;
const TRANSFER =
  VK_PIPELINE_STAGE_2_ALL_TRANSFER_BIT |
  VK_PIPELINE_STAGE_2_COPY_BIT |
  VK_PIPELINE_STAGE_2_BLIT_BIT |
  VK_PIPELINE_STAGE_2_RESOLVE_BIT;

/** Each access comes with the number of its ID. Those not listed suit any stage, or belong to extensions. */
const ACCESSES_BY_STAGE = [
  {
    stages: GRAPHICS | VK_PIPELINE_STAGE_2_DRAW_INDIRECT_BIT,
    accesses: [[VK_ACCESS_2_INDIRECT_COMMAND_READ_BIT, "03900"]],
  },
  {
    stages: GRAPHICS | VK_PIPELINE_STAGE_2_VERTEX_INPUT_BIT | VK_PIPELINE_STAGE_2_INDEX_INPUT_BIT,
    accesses: [[VK_ACCESS_2_INDEX_READ_BIT, "03901"]],
  },
  {
    stages: GRAPHICS | VK_PIPELINE_STAGE_2_VERTEX_INPUT_BIT | VK_PIPELINE_STAGE_2_VERTEX_ATTRIBUTE_INPUT_BIT,
    accesses: [[VK_ACCESS_2_VERTEX_ATTRIBUTE_READ_BIT, "03902"]],
  },
  {
    stages: GRAPHICS | VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT,
    accesses: [[VK_ACCESS_2_INPUT_ATTACHMENT_READ_BIT, "03903"]],
  },
  {
    stages: GRAPHICS | GRAPHICS_SHADER_STAGES | VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT,
    accesses: [
      [VK_ACCESS_2_UNIFORM_READ_BIT, "03904"],
      [VK_ACCESS_2_SHADER_SAMPLED_READ_BIT, "03905"],
      [VK_ACCESS_2_SHADER_STORAGE_READ_BIT, "03906"],
      [VK_ACCESS_2_SHADER_STORAGE_WRITE_BIT, "03907"],
      [VK_ACCESS_2_SHADER_READ_BIT, "03908"],
      [VK_ACCESS_2_SHADER_WRITE_BIT, "03909"],
    ],
  },
  {
    stages: GRAPHICS | VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT,
    accesses: [
      [VK_ACCESS_2_COLOR_ATTACHMENT_READ_BIT, "03910"],
      [VK_ACCESS_2_COLOR_ATTACHMENT_WRITE_BIT, "03911"],
    ],
  },
  {
    stages: GRAPHICS | VK_PIPELINE_STAGE_2_EARLY_FRAGMENT_TESTS_BIT | VK_PIPELINE_STAGE_2_LATE_FRAGMENT_TESTS_BIT,
    accesses: [
      [VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_READ_BIT, "03912"],
      [VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT, "03913"],
    ],
  },
  { stages: TRANSFER, accesses: [[VK_ACCESS_2_TRANSFER_READ_BIT, "03914"]] },
  { stages: TRANSFER | VK_PIPELINE_STAGE_2_CLEAR_BIT, accesses: [[VK_ACCESS_2_TRANSFER_WRITE_BIT, "03915"]] },
  {
    stages: VK_PIPELINE_STAGE_2_HOST_BIT,
    accesses: [
      [VK_ACCESS_2_HOST_READ_BIT, "03916"],
      [VK_ACCESS_2_HOST_WRITE_BIT, "03917"],
    ],
  },
] as const;

/** The accesses that none of these stages can make. */
export function accessesOutside(mask: number | bigint): bigint {
  // Strictly the host is no part of this stage, but programs rely on Khronos' layer having long accepted that.
  if (hasAny(BigInt(mask), VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT)) return 0n;
  let outside = 0n;
  for (const { stages, accesses } of ACCESSES_BY_STAGE) {
    if (!hasAny(BigInt(mask), stages)) for (const [access] of accesses) outside |= access;
  }
  return outside;
}

/** `outside` is what `accessesOutside` gives for the stages. */
export function checkAccessMask(id: string, accessMask: number, stageMask: number, outside: bigint): void {
  must(id, !hasAny(BigInt(accessMask), outside), `${accessMask} has an access that no stage of ${stageMask} can make`);
}

/** In the newer barriers each access has an ID of its own. `member` is the word in it. */
export function checkAccessMask2(accessMask: bigint, stageMask: bigint, member: string): void {
  const wrong = accessMask & accessesOutside(stageMask);
  if (wrong === 0n) return;
  for (const { accesses } of ACCESSES_BY_STAGE) {
    for (const [access, number] of accesses) {
      must(`${member}-${number}`, !hasAny(wrong, access), `no stage of ${stageMask} can make the access ${access}`);
    }
  }
}
