// Subpass dependencies: their ends, their stages and their accesses.
import { chained, has, hasAny, hasOnly, must, on } from "@vkstrata/rules";
import { accessesOutside, checkAccessMask } from "../barriers/accesses";
import { checkStageMask } from "../barriers/stages";
import { byForm, IS_FORM_2, PASS_INFOS } from "./forms";

type Dependency = VkSubpassDependency | VkSubpassDependency2;

const DEPENDENCIES = ["VkSubpassDependency", "VkSubpassDependency2"] as const;

const TESTS = VK_PIPELINE_STAGE_EARLY_FRAGMENT_TESTS_BIT | VK_PIPELINE_STAGE_LATE_FRAGMENT_TESTS_BIT;
const FRAMEBUFFER_SPACE = TESTS | VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT | VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT;
const NOT_GRAPHICS = VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT | VK_PIPELINE_STAGE_TRANSFER_BIT | VK_PIPELINE_STAGE_HOST_BIT;

/** A chained barrier's masks take the place of the dependency's own. */
const ignoresMasks = (dependency: Dependency): boolean =>
  IS_FORM_2 && chained(dependency as VkSubpassDependency2, "VkMemoryBarrier2") !== null;

function checkScope(side: string, stages: number, accesses: number, accessId: string): void {
  checkStageMask(stages, `${side}StageMask`);
  checkAccessMask(accessId, accesses, stages, accessesOutside(stages));
}

on(DEPENDENCIES, (dependency) => {
  const { srcSubpass, dstSubpass, srcStageMask, dstStageMask, dependencyFlags } = dependency;
  if (srcSubpass !== VK_SUBPASS_EXTERNAL)
    must(byForm("srcSubpass-00864", "srcSubpass-03084"), srcSubpass <= dstSubpass);
  else
    must(
      byForm("srcSubpass-00865", "srcSubpass-03085"),
      dstSubpass !== VK_SUBPASS_EXTERNAL,
      `${srcSubpass} and ${dstSubpass} must not both be VK_SUBPASS_EXTERNAL`,
    );
  if (has(dependencyFlags, VK_DEPENDENCY_VIEW_LOCAL_BIT)) {
    const why = `${dependencyFlags} is view-local, so neither end may be VK_SUBPASS_EXTERNAL`;
    must(byForm("dependencyFlags-02520", "dependencyFlags-03090"), srcSubpass !== VK_SUBPASS_EXTERNAL, why);
    must(byForm("dependencyFlags-02521", "dependencyFlags-03091"), dstSubpass !== VK_SUBPASS_EXTERNAL, why);
  }

  if (ignoresMasks(dependency)) return;
  checkScope("src", srcStageMask, dependency.srcAccessMask, byForm("srcAccessMask-00868", "srcAccessMask-03088"));
  checkScope("dst", dstStageMask, dependency.dstAccessMask, byForm("dstAccessMask-00869", "dstAccessMask-03089"));

  if (srcSubpass !== dstSubpass || srcSubpass === VK_SUBPASS_EXTERNAL || !hasAny(srcStageMask, FRAMEBUFFER_SPACE))
    return;
  // As a destination, the bottom of the pipe is no stage at all.
  must(
    byForm("srcSubpass-06809", "srcSubpass-06810"),
    hasOnly(dstStageMask, FRAMEBUFFER_SPACE | VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT),
    `${dstStageMask} must stay in framebuffer space, where this self-dependency starts`,
  );
  if (hasAny(dstStageMask, FRAMEBUFFER_SPACE))
    must(byForm("srcSubpass-02243", "srcSubpass-02245"), has(dependencyFlags, VK_DEPENDENCY_BY_REGION_BIT));
});

on(PASS_INFOS, ({ subpassCount, pDependencies }) => {
  for (const dependency of pDependencies) {
    const checkEnd = (subpass: number, stages: number, rangeId: string, stagesId: string): void => {
      if (subpass === VK_SUBPASS_EXTERNAL) return;
      must(rangeId, subpass < subpassCount);
      if (!ignoresMasks(dependency))
        must(stagesId, !hasAny(stages, NOT_GRAPHICS), `${stages} has a stage that no subpass runs`);
    };
    checkEnd(
      dependency.srcSubpass,
      dependency.srcStageMask,
      byForm("pDependencies-06866", "srcSubpass-02526"),
      byForm("pDependencies-00837", "pDependencies-03054"),
    );
    checkEnd(
      dependency.dstSubpass,
      dependency.dstStageMask,
      byForm("pDependencies-06867", "dstSubpass-02527"),
      byForm("pDependencies-00838", "pDependencies-03055"),
    );
  }
});
