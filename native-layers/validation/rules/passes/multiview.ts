// View masks, and the dependencies between views.
import { bitCount, chained, has, hasAny, must, on } from "@vkstrata/rules";
import { checkViewMask } from "./terms";

type Dependency = VkSubpassDependency | VkSubpassDependency2;

const isViewLocal = ({ dependencyFlags }: Dependency): boolean => has(dependencyFlags, VK_DEPENDENCY_VIEW_LOCAL_BIT);

function mustNotOverlap(id: string, masks: readonly number[]): void {
  let seen = 0;
  for (const mask of masks) {
    must(id, !hasAny(mask, seen), `${mask} has a view that an earlier mask has too`);
    seen |= mask;
  }
}

const mustAgree = (id: string, mask: number, first: number): void =>
  must(id, (mask === 0) === (first === 0), `${mask} and ${first} must both be 0, or neither`);

const mustNotBeViewLocal = (id: string, dependency: Dependency): void =>
  must(id, !isViewLocal(dependency), `${dependency.dependencyFlags} is view-local, but the pass has no view masks`);

function checkSelfDependency(id: string, dependency: Dependency, viewMask: number): void {
  if (bitCount(viewMask) > 1) must(id, isViewLocal(dependency));
}

on("VkRenderPassMultiviewCreateInfo", ({ pViewMasks, pCorrelationMasks }) => {
  mustNotOverlap("pCorrelationMasks-00841", pCorrelationMasks);
  for (const mask of pViewMasks) checkViewMask(mask, "multiview-06555", "pViewMasks-06697");
});

on("VkRenderPassCreateInfo", (pass) => {
  const views = chained(pass, "VkRenderPassMultiviewCreateInfo");
  if (views === null) return;
  const { pViewMasks: masks, pViewOffsets: offsets } = views;
  if (views.subpassCount !== 0) must("pNext-01928", views.subpassCount === pass.subpassCount);
  if (views.dependencyCount !== 0) must("pNext-01929", views.dependencyCount === pass.dependencyCount);
  for (const mask of masks) mustAgree("pNext-02513", mask, masks[0]);
  const hasViews = masks.some((mask) => mask !== 0);
  if (!hasViews) must("pNext-02515", views.correlationMaskCount === 0);

  for (const [index, dependency] of pass.pDependencies.entries()) {
    const { srcSubpass, dstSubpass } = dependency;
    if (!hasViews) mustNotBeViewLocal("pNext-02514", dependency);
    if (srcSubpass === dstSubpass && srcSubpass < masks.length) {
      checkSelfDependency("VUID-VkSubpassDependency-srcSubpass-00872", dependency, masks[srcSubpass]);
    }
    if (index >= offsets.length) continue;
    if (srcSubpass === dstSubpass)
      must("pNext-01930", offsets[index] === 0, `${offsets[index]} must be 0 for a self-dependency`);
    if (!isViewLocal(dependency))
      must("pNext-02512", offsets[index] === 0, `${offsets[index]} must be 0 for a dependency that is not view-local`);
  }
});

on("VkRenderPassCreateInfo2", (pass) => {
  const { pSubpasses } = pass;
  mustNotOverlap("pCorrelatedViewMasks-03056", pass.pCorrelatedViewMasks);
  for (const { viewMask } of pSubpasses) mustAgree("viewMask-03058", viewMask, pSubpasses[0].viewMask);
  const hasViews = pSubpasses.some(({ viewMask }) => viewMask !== 0);
  if (!hasViews) must("viewMask-03057", pass.correlatedViewMaskCount === 0);

  for (const dependency of pass.pDependencies) {
    const { srcSubpass, dstSubpass } = dependency;
    if (!hasViews) mustNotBeViewLocal("viewMask-03059", dependency);
    if (srcSubpass === dstSubpass && srcSubpass < pSubpasses.length) {
      checkSelfDependency("pDependencies-03060", dependency, pSubpasses[srcSubpass].viewMask);
    }
  }
});

on("VkSubpassDependency2", (dependency) => {
  const { srcSubpass, dstSubpass, viewOffset } = dependency;
  if (srcSubpass === dstSubpass)
    must("viewOffset-02530", viewOffset === 0, `${viewOffset} must be 0 for a self-dependency`);
  if (viewOffset !== 0) must("dependencyFlags-03092", isViewLocal(dependency));
});
