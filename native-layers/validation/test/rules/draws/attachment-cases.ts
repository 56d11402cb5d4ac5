// What the bound pipeline does to the attachments: writes, tests and blending.
import { VK } from "@vkstrata/testkit";
import { DEPTH_STENCIL, deviceWith, RGBA } from "../pipelines/support";
import { attachment, colors, depthIn, GENERAL, inPass, KEPT, rendering } from "./pass-support";
import { dynamic, needs, ofDraws } from "./support";

const FACE = { passOp: VK.STENCIL_OP_REPLACE, writeMask: 1 };
const WRITES = {
  pDepthStencilState: {
    depthTestEnable: true,
    depthWriteEnable: true,
    stencilTestEnable: true,
    front: FACE,
    back: FACE,
  },
};

export function declareAttachmentCases({ breaks, allows }) {
  const READ_ONLY = VK.IMAGE_LAYOUT_DEPTH_STENCIL_READ_ONLY_OPTIMAL;
  const WRITING = { rendering: [DEPTH_STENCIL], ...WRITES };
  const separate = (gpu) => {
    const given = attachment(gpu, DEPTH_STENCIL);
    return {
      pDepthAttachment: { ...given, imageLayout: VK.IMAGE_LAYOUT_DEPTH_READ_ONLY_OPTIMAL },
      pStencilAttachment: { ...given, imageLayout: VK.IMAGE_LAYOUT_STENCIL_READ_ONLY_OPTIMAL },
    };
  };
  breaks(ofDraws("imageView-06172 imageView-06173"), rendering(depthIn(READ_ONLY), WRITING));
  breaks(
    ofDraws("imageView-06174"),
    rendering(depthIn(VK.IMAGE_LAYOUT_DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL), WRITING),
  );
  breaks(
    ofDraws("imageView-06175"),
    rendering(depthIn(VK.IMAGE_LAYOUT_DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL), WRITING),
  );
  breaks(
    ofDraws("imageView-06176 imageView-06177"),
    needs({ features: ["separateDepthStencilLayouts"] }),
    rendering(separate, WRITING),
  );
  breaks(
    ofDraws("None-06886 None-06887"),
    inPass(
      {
        attachments: [{ format: DEPTH_STENCIL, ...KEPT }],
        pSubpasses: [{ pDepthStencilAttachment: { layout: READ_ONLY } }],
      },
      (_, renderPass) => ({ renderPass, ...WRITES }),
    ),
  );
  allows(
    "a read-only attachment once commands have turned the writes off",
    rendering(depthIn(READ_ONLY), { ...WRITING, ...dynamic("DEPTH_WRITE_ENABLE", "STENCIL_WRITE_MASK") }, (vk) => {
      vk.vkCmdSetDepthWriteEnable({ depthWriteEnable: false });
      vk.vkCmdSetStencilWriteMask({ faceMask: VK.STENCIL_FACE_FRONT_AND_BACK });
    }),
  );

  const unsetBounds = rendering(depthIn(GENERAL), {
    rendering: [DEPTH_STENCIL],
    ...dynamic("DEPTH_BOUNDS_TEST_ENABLE"),
  });
  allows("an unset depth bounds test without its feature", unsetBounds);
  breaks(
    ofDraws("commandBuffer-02701"),
    needs({ ...deviceWith({}), features: ["depthBounds"], khronosDiffers: "it misses this state" }),
    unsetBounds,
  );
  allows(
    "unset blend constants for an attachment without a view",
    needs({ features: ["independentBlend"], khronosDiffers: "it counts every attachment that blends" }),
    rendering(colors(RGBA, null), {
      rendering: [RGBA, VK.FORMAT_UNDEFINED],
      pColorBlendState: {
        pAttachments: [{}, { blendEnable: true, srcColorBlendFactor: VK.BLEND_FACTOR_CONSTANT_COLOR }],
      },
      ...dynamic("BLEND_CONSTANTS"),
    }),
  );

  const drawable = VK.FORMAT_FEATURE_COLOR_ATTACHMENT_BIT;
  const formats = {
    VK_FORMAT_R8G8B8A8_UNORM: {
      linearTilingFeatures: drawable,
      optimalTilingFeatures: drawable | VK.FORMAT_FEATURE_COLOR_ATTACHMENT_BLEND_BIT,
    },
  };
  const blending = (tiling: number) =>
    rendering(
      (gpu) => ({
        pColorAttachments: [attachment(gpu, RGBA, GENERAL, { tiling, usage: VK.IMAGE_USAGE_COLOR_ATTACHMENT_BIT })],
      }),
      { rendering: [RGBA], pColorBlendState: { pAttachments: [{ blendEnable: true }] } },
    );
  breaks(ofDraws("blendEnable-04727"), needs(deviceWith({ formats })), blending(VK.IMAGE_TILING_LINEAR));
  allows("blending with the tiling that can", needs(deviceWith({ formats })), blending(VK.IMAGE_TILING_OPTIMAL));
}
