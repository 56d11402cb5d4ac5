import { fits, has, isMultiple, must, on } from "@vkstrata/rules";
import { descriptorsFrom, hasBinding, hasImmutableSamplers, layoutFlagsOf, positionOf, typeOf } from "./layout-facts";
import { AFTER_BIND_LAYOUT, AFTER_BIND_POOL, isInline } from "./terms";

on("VkCopyDescriptorSet", (copy) => {
  const { srcSet, srcBinding, srcArrayElement, dstSet, dstBinding, dstArrayElement, descriptorCount } = copy;
  const [hasSource, hasTarget] = [hasBinding(srcSet, srcBinding), hasBinding(dstSet, dstBinding)];
  must("srcBinding-00345", hasSource, `${srcSet} has no ${srcBinding}`);
  must("dstBinding-00347", hasTarget, `${dstSet} has no ${dstBinding}`);
  if (!hasSource || !hasTarget) return;

  must("srcArrayElement-00346", fits(srcArrayElement, descriptorCount, descriptorsFrom(srcSet, srcBinding)));
  must("dstArrayElement-00348", fits(dstArrayElement, descriptorCount, descriptorsFrom(dstSet, dstBinding)));
  if (srcSet === dstSet) {
    const from = positionOf(srcSet, srcBinding) + BigInt(srcArrayElement);
    const to = positionOf(dstSet, dstBinding) + BigInt(dstArrayElement);
    must(
      "srcSet-00349",
      fits(from, descriptorCount, to) || fits(to, descriptorCount, from),
      `within ${dstSet}, ${descriptorCount} descriptors are copied onto some of themselves`,
    );
  }

  const srcType = typeOf(srcSet, srcBinding);
  const dstType = typeOf(dstSet, dstBinding);
  must("dstBinding-02632", dstType === srcType);
  if (dstType === VK_DESCRIPTOR_TYPE_SAMPLER)
    must(
      "dstBinding-02753",
      !hasImmutableSamplers(dstSet, dstBinding),
      `${dstBinding} has immutable samplers in ${dstSet}`,
    );
  if (isInline(srcType)) must("srcBinding-02223", isMultiple(srcArrayElement, 4));
  if (isInline(dstType)) must("dstBinding-02224", isMultiple(dstArrayElement, 4));
  if (isInline(srcType) || isInline(dstType)) must("srcBinding-02225", isMultiple(descriptorCount, 4));
});

on("VkCopyDescriptorSet", ({ srcSet, dstSet }) => {
  const layouts = `the layouts of ${srcSet} and ${dstSet} must agree in VK_DESCRIPTOR_SET_LAYOUT_CREATE_UPDATE_AFTER_BIND_POOL_BIT`;
  const isAfterBind = has(layoutFlagsOf(dstSet), AFTER_BIND_LAYOUT);
  if (has(layoutFlagsOf(srcSet), AFTER_BIND_LAYOUT)) must("srcSet-01918", isAfterBind, layouts);
  else must("srcSet-04886", !isAfterBind, layouts);

  const { flags } = dstSet.info.descriptorPool.info;
  if (has(srcSet.info.descriptorPool.info.flags, AFTER_BIND_POOL)) must("srcSet-01920", has(flags, AFTER_BIND_POOL));
  else must("srcSet-04888", !has(flags, AFTER_BIND_POOL));
});
