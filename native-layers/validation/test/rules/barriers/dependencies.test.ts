import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import {
  access,
  bufferBarrier,
  COMPUTE_QUEUE,
  eachBarrier,
  families,
  GRAPHICS_QUEUE,
  imageBarrier,
  layout,
  record,
  stage,
  stages,
  SYNC2,
  TRANSFER_QUEUE,
  unassigned,
  unchecked,
} from "./support";

const { breaks, allows } = area(["barriers/dependencies"]);

const event = ({ vk }) => vk.vkCreateEvent();
const OLDER = {
  vkCmdPipelineBarrier: (gpu, params) => record(gpu, "", params),
  vkCmdWaitEvents: (gpu, params) =>
    gpu.vk.vkCmdWaitEvents({ pEvents: [event(gpu)], ...stages("ALL_COMMANDS"), ...params }),
};
const NEWER = {
  vkCmdPipelineBarrier2: (gpu, info) => record(gpu, "2", info),
  vkCmdSetEvent2: (gpu, pDependencyInfo) => gpu.vk.vkCmdSetEvent2({ event: event(gpu), pDependencyInfo }),
  vkCmdWaitEvents2: (gpu, info) => gpu.vk.vkCmdWaitEvents2({ pEvents: [event(gpu)], pDependencyInfos: [info] }),
};
const accesses = (source: string, destination: string) => ({
  srcAccessMask: access(source),
  dstAccessMask: access(destination),
});

for (const [command, [source, destination]] of [
  ["vkCmdPipelineBarrier", ["06461", "06462"]],
  ["vkCmdWaitEvents", ["06459", "06460"]],
]) {
  const call = (params) => (gpu) => OLDER[command](gpu, params);
  const onBothSides = (number: string) => [`${command}-srcStageMask-${number}`, `${command}-dstStageMask-${number}`];
  const of = (...ids: string[]) => ids.map((id) => `${command}-${id}`);
  breaks(onBothSides("04090"), call(stages("GEOMETRY_SHADER")));
  breaks(onBothSides("04091"), call(stages("TESSELLATION_EVALUATION_SHADER")));
  breaks(onBothSides("03937"), call({ srcStageMask: 0, dstStageMask: 0 }));
  allows(`${command} with no stages`, SYNC2, call({ srcStageMask: 0, dstStageMask: 0 }));
  breaks(of(`srcStageMask-${source}`), COMPUTE_QUEUE, call(stages("FRAGMENT_SHADER", "DRAW_INDIRECT")));
  breaks(of(`dstStageMask-${destination}`), GRAPHICS_QUEUE, call(stages("FRAGMENT_SHADER", "COMPUTE_SHADER")));

  const between = (members) => (gpu) =>
    OLDER[command](gpu, { ...stages("TRANSFER", "VERTEX_SHADER"), ...eachBarrier(gpu, members) });
  allows(`${command} with accesses of its stages`, between(accesses("TRANSFER_WRITE", "SHADER_READ")));
  breaks(
    of("srcAccessMask-02815", "pBufferMemoryBarriers-02817", "pImageMemoryBarriers-02819"),
    between(accesses("SHADER_WRITE", "SHADER_READ")),
  );
  breaks(
    of("dstAccessMask-02816", "pBufferMemoryBarriers-02818", "pImageMemoryBarriers-02820"),
    between(accesses("TRANSFER_WRITE", "TRANSFER_READ")),
  );
}

allows("a release whose destination access is for another queue", TRANSFER_QUEUE, (gpu) => {
  const release = bufferBarrier(gpu, { ...families(2, 0), ...accesses("TRANSFER_WRITE", "INDEX_READ") });
  record(gpu, "", { ...stages("TRANSFER", "BOTTOM_OF_PIPE"), pBufferMemoryBarriers: [release] });
});
breaks("vkCmdPipelineBarrier-srcStageMask-06461", TRANSFER_QUEUE, (gpu) =>
  record(gpu, "", stages("DRAW_INDIRECT", "HOST")),
);
breaks("vkCmdWaitEvents-srcQueueFamilyIndex-02803", COMPUTE_QUEUE, (gpu) =>
  OLDER.vkCmdWaitEvents(gpu, { pBufferMemoryBarriers: [bufferBarrier(gpu, families(1, 0))] }),
);

for (const [command, [feature, source, destination]] of [
  ["vkCmdPipelineBarrier2", ["03848", "03849", "03850"]],
  ["vkCmdSetEvent2", ["03824", "03827", "03828"]],
  ["vkCmdWaitEvents2", ["03836", "03842", "03843"]],
]) {
  const options = { ...COMPUTE_QUEUE, ...SYNC2 };
  const broken = { ...options, ...(command === "vkCmdSetEvent2" && unassigned) };
  breaks(`${command}-synchronization2-${feature}`, (gpu) => NEWER[command](gpu, {}));
  breaks(`${command}-srcStageMask-${source}`, broken, (gpu) =>
    NEWER[command](gpu, { pMemoryBarriers: [stages("INDEX_INPUT", "COPY")] }),
  );
  breaks(`${command}-dstStageMask-${destination}`, broken, (gpu) =>
    NEWER[command](gpu, { pImageMemoryBarriers: [imageBarrier(gpu, stages("COPY", "ALL_GRAPHICS"))] }),
  );
  allows(`${command} with its queue's stages`, options, (gpu) =>
    NEWER[command](gpu, eachBarrier(gpu, stages("COMPUTE_SHADER", "DRAW_INDIRECT"))),
  );
}
breaks("vkCmdSetEvent2-dependencyFlags-03825", SYNC2, (gpu) =>
  NEWER.vkCmdSetEvent2(gpu, { dependencyFlags: VK.DEPENDENCY_BY_REGION_BIT }),
);

/** Records what `barriers` makes of a valid image barrier, inside a subpass that depends on itself. */
const inPass = (form: string, barriers) => (gpu) => {
  const dependency = { ...stages("FRAGMENT_SHADER"), dependencyFlags: VK.DEPENDENCY_BY_REGION_BIT };
  const general = layout("GENERAL");
  const valid = imageBarrier(gpu, { oldLayout: general, ...(form === "2" && stages("FRAGMENT_SHADER")) });
  const renderPass = gpu.renderPass({
    attachments: [{ finalLayout: general }],
    pSubpasses: [{ pColorAttachments: [{ layout: general }] }],
    pDependencies: [dependency],
  });
  gpu.beginRenderPass({ renderPass, framebuffer: gpu.framebuffer({ renderPass, views: [gpu.view(valid.image)] }) });
  record(gpu, form, {
    ...(form === "" ? dependency : { dependencyFlags: dependency.dependencyFlags }),
    ...barriers(valid, gpu),
  });
};

for (const form of ["", "2"]) {
  const command = `vkCmdPipelineBarrier${form}`;
  const changed = (members) => inPass(form, (valid) => ({ pImageMemoryBarriers: [{ ...valid, ...members }] }));
  allows(`${command} on an attachment in its pass`, SYNC2, changed({}));
  breaks(`${command}-oldLayout-01181`, SYNC2, changed({ newLayout: layout("COLOR_ATTACHMENT_OPTIMAL") }));
  breaks(`${command}-srcQueueFamilyIndex-01182`, SYNC2, changed(families(0, VK.QUEUE_FAMILY_EXTERNAL)));
  breaks(
    `${command}-bufferMemoryBarrierCount-01178`,
    SYNC2,
    inPass(form, (_, gpu) => ({ pBufferMemoryBarriers: [bufferBarrier(gpu)] })),
  );
  breaks(`${command}-dependencyFlags-01186`, SYNC2, (gpu) =>
    record(gpu, form, { dependencyFlags: VK.DEPENDENCY_VIEW_LOCAL_BIT }),
  );
}

const FROM_HOST = { srcStageMask: stage("HOST") };
allows("a wait for the host outside a pass", (gpu) => OLDER.vkCmdWaitEvents(gpu, FROM_HOST));
breaks("vkCmdWaitEvents-srcStageMask-07308", unchecked, (gpu) => {
  gpu.beginRenderPass();
  OLDER.vkCmdWaitEvents(gpu, FROM_HOST);
});
breaks("vkCmdWaitEvents2-dependencyFlags-03844", { ...SYNC2, ...unchecked }, (gpu) => {
  gpu.beginRenderPass();
  NEWER.vkCmdWaitEvents2(gpu, { pMemoryBarriers: [FROM_HOST] });
});
