import { area } from "../area";
import {
  AFTER_BIND_LAYOUT,
  afterBindPool,
  allocate,
  INLINES,
  inlineSet,
  pool,
  ranges,
  SAMPLER,
  sampler,
} from "./support";
import { setLayout, STORAGE, UNIFORM, update } from "./support";

const { breaks, allows } = area(["descriptors/copies"]);

const COPY = "VkCopyDescriptorSet-";
const copy = (gpu, members) =>
  gpu.vk.vkUpdateDescriptorSets({ pDescriptorCopies: [{ descriptorCount: 1, ...members }] });

/** Within one set of two storage buffers and then two bindings of two uniform buffers. */
const within = (members) => (gpu) => {
  const twice = [STORAGE, UNIFORM, UNIFORM].map((descriptorType) => ({ descriptorType, descriptorCount: 2 }));
  const set = allocate(gpu, setLayout(gpu, twice));
  update(gpu, { dstSet: set, dstBinding: 1, descriptorType: UNIFORM, pBufferInfo: ranges(gpu.buffer(), 4) });
  copy(gpu, { srcSet: set, dstSet: set, srcBinding: 1, dstBinding: 2, ...members });
};

allows("a copy to the descriptors right behind", within({ descriptorCount: 2 }));
allows("a copy of an unwritten descriptor", within({ srcBinding: 0, dstBinding: 0, dstArrayElement: 1 }));
breaks(`${COPY}srcBinding-00345`, within({ srcBinding: 3 }));
breaks(`${COPY}dstBinding-00347`, within({ dstBinding: 3 }));
breaks(
  `${COPY}srcArrayElement-00346`,
  within({ srcBinding: 2, srcArrayElement: 1, dstBinding: 1, descriptorCount: 2 }),
);
breaks(`${COPY}dstArrayElement-00348`, within({ dstArrayElement: 1, descriptorCount: 2 }));
breaks(`${COPY}dstBinding-02632`, within({ dstBinding: 0 }));
breaks(
  `${COPY}srcSet-00349`,
  { khronosDiffers: "it misses an overlap across bindings" },
  within({ srcArrayElement: 1, descriptorCount: 2 }),
);
breaks(`${COPY}dstBinding-02753`, (gpu) => {
  const set = allocate(gpu, setLayout(gpu, [SAMPLER, { descriptorType: SAMPLER, pImmutableSamplers: [sampler(gpu)] }]));
  update(gpu, { dstSet: set, descriptorType: SAMPLER, pImageInfo: [{ sampler: sampler(gpu) }] });
  copy(gpu, { srcSet: set, dstSet: set, dstBinding: 1 });
});

const inline = (members) => (gpu) =>
  copy(gpu, { srcSet: inlineSet(gpu), dstSet: inlineSet(gpu), descriptorCount: 4, ...members });
// On lavapipe, the process crashes after this copy.
allows("a copy of inline words", { ...INLINES, driver: "test" }, inline({ srcArrayElement: 12, dstArrayElement: 4 }));
breaks(
  [`${COPY}srcBinding-02223`, `${COPY}dstBinding-02224`, `${COPY}srcBinding-02225`],
  INLINES,
  inline({ srcArrayElement: 1, dstArrayElement: 2, descriptorCount: 3 }),
);

const PLAIN = [0, pool];
const POOLED = [0, afterBindPool];
const BOTH = [AFTER_BIND_LAYOUT, afterBindPool];
const between =
  (...kinds) =>
  (gpu) => {
    const [srcSet, dstSet] = kinds.map(([flags, makePool]) =>
      allocate(gpu, setLayout(gpu, [UNIFORM], { flags }), makePool(gpu)),
    );
    copy(gpu, { srcSet, dstSet });
  };
allows("a copy between sets for updates after binding", between(BOTH, BOTH));
breaks(`${COPY}srcSet-01918`, between(BOTH, POOLED));
breaks(`${COPY}srcSet-04886`, between(POOLED, BOTH));
breaks(`${COPY}srcSet-01920`, between(POOLED, PLAIN));
breaks(`${COPY}srcSet-04888`, between(PLAIN, POOLED));
