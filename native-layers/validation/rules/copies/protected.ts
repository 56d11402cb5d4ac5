// Protected content must not leak: only a protected command buffer may touch it, and may write nowhere else.
import { features, has, must, on, properties } from "@vkstrata/rules";
import { isProtected } from "../commands/unprotected";

/** A buffer or an image. The protected bits of the two differ. */
interface Resource {
  flags: number;
  bit: number;
}

const buffer = ({ info }: VkBuffer): Resource => ({ flags: info.flags, bit: VK_BUFFER_CREATE_PROTECTED_BIT });
const image = ({ info }: VkImage): Resource => ({ flags: info.flags, bit: VK_IMAGE_CREATE_PROTECTED_BIT });

/** The IDs are for a protected destination, an unprotected destination, and a protected source. */
function check(ids: readonly string[], commandBuffer: VkCommandBuffer, dst: Resource, src?: Resource): void {
  if (!features.protectedMemory || properties.protectedNoFault) return;
  if (isProtected(commandBuffer)) {
    must(ids[1], has(dst.flags, dst.bit), `${dst.flags} must include ${dst.bit}, as the command buffer is protected`);
    return;
  }
  must(ids[0], !has(dst.flags, dst.bit), `${dst.flags} needs a protected command buffer`);
  if (src !== undefined) must(ids[2], !has(src.flags, src.bit), `${src.flags} needs a protected command buffer`);
}

on("vkCmdFillBuffer", ({ commandBuffer, dstBuffer }) =>
  check(["commandBuffer-01811", "commandBuffer-01812"], commandBuffer, buffer(dstBuffer)),
);
on("vkCmdUpdateBuffer", ({ commandBuffer, dstBuffer }) =>
  check(["commandBuffer-01813", "commandBuffer-01814"], commandBuffer, buffer(dstBuffer)),
);
on("vkCmdClearColorImage", (clear) =>
  check(["commandBuffer-01805", "commandBuffer-01806"], clear.commandBuffer, image(clear.image)),
);
on("vkCmdClearDepthStencilImage", (clear) =>
  check(["commandBuffer-01807", "commandBuffer-01808"], clear.commandBuffer, image(clear.image)),
);

const COPY_BUFFER = ["commandBuffer-01823", "commandBuffer-01824", "commandBuffer-01822"];
on("vkCmdCopyBuffer", (call) => check(COPY_BUFFER, call.commandBuffer, buffer(call.dstBuffer), buffer(call.srcBuffer)));
on("vkCmdCopyBuffer2", ({ commandBuffer, pCopyBufferInfo: info }) =>
  check(COPY_BUFFER, commandBuffer, buffer(info.dstBuffer), buffer(info.srcBuffer)),
);

const COPY_IMAGE = ["commandBuffer-01826", "commandBuffer-01827", "commandBuffer-01825"];
on("vkCmdCopyImage", (call) => check(COPY_IMAGE, call.commandBuffer, image(call.dstImage), image(call.srcImage)));
on("vkCmdCopyImage2", ({ commandBuffer, pCopyImageInfo: info }) =>
  check(COPY_IMAGE, commandBuffer, image(info.dstImage), image(info.srcImage)),
);

const UPLOAD = ["commandBuffer-01829", "commandBuffer-01830", "commandBuffer-01828"];
on("vkCmdCopyBufferToImage", (call) => check(UPLOAD, call.commandBuffer, image(call.dstImage), buffer(call.srcBuffer)));
on("vkCmdCopyBufferToImage2", ({ commandBuffer, pCopyBufferToImageInfo: info }) =>
  check(UPLOAD, commandBuffer, image(info.dstImage), buffer(info.srcBuffer)),
);

const DOWNLOAD = ["commandBuffer-01832", "commandBuffer-01833", "commandBuffer-01831"];
on("vkCmdCopyImageToBuffer", (call) =>
  check(DOWNLOAD, call.commandBuffer, buffer(call.dstBuffer), image(call.srcImage)),
);
on("vkCmdCopyImageToBuffer2", ({ commandBuffer, pCopyImageToBufferInfo: info }) =>
  check(DOWNLOAD, commandBuffer, buffer(info.dstBuffer), image(info.srcImage)),
);

const BLIT = ["commandBuffer-01835", "commandBuffer-01836", "commandBuffer-01834"];
on("vkCmdBlitImage", (call) => check(BLIT, call.commandBuffer, image(call.dstImage), image(call.srcImage)));
on("vkCmdBlitImage2", ({ commandBuffer, pBlitImageInfo: info }) =>
  check(BLIT, commandBuffer, image(info.dstImage), image(info.srcImage)),
);

const RESOLVE = ["commandBuffer-01838", "commandBuffer-01839", "commandBuffer-01837"];
on("vkCmdResolveImage", (call) => check(RESOLVE, call.commandBuffer, image(call.dstImage), image(call.srcImage)));
on("vkCmdResolveImage2", ({ commandBuffer, pResolveImageInfo: info }) =>
  check(RESOLVE, commandBuffer, image(info.dstImage), image(info.srcImage)),
);
