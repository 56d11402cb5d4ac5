// The IDs of a handle that is not alive or has another parent.
import type { Field, StructDescription } from "@vkstrata/generator";
import type { Member, VulkanObject } from "@vkstrata/model";
import { accessOf } from "./access";
import type { ElementCheck } from "./check";
import { NO_SITE, type Sites } from "./sites";

/** For the handles that only an explicit statement covers, since they are often ignored. */
const EXPLICIT_IDS: Readonly<Record<string, string>> = {
  "VkWriteDescriptorSet.dstSet": "VkWriteDescriptorSet-dstSet-00320",
  "VkWriteDescriptorSet.pTexelBufferView": "VkWriteDescriptorSet-descriptorType-02994",
  "VkDescriptorImageInfo.sampler": "VkWriteDescriptorSet-descriptorType-00325",
  "VkDescriptorImageInfo.imageView": "VkWriteDescriptorSet-descriptorType-02996",
  "VkDescriptorSetLayoutBinding.pImmutableSamplers": "VkDescriptorSetLayoutBinding-descriptorType-00282",
  "VkFramebufferCreateInfo.pAttachments": "VkFramebufferCreateInfo-flags-02778",
  "VkCommandBufferInheritanceInfo.renderPass": "VkCommandBufferBeginInfo-flags-06000",
  "VkCommandBufferInheritanceInfo.framebuffer": "VkCommandBufferBeginInfo-flags-00055",
  "VkDescriptorUpdateTemplateCreateInfo.descriptorSetLayout": "VkDescriptorUpdateTemplateCreateInfo-templateType-00350",
  "VkDescriptorUpdateTemplateCreateInfo.pipelineLayout": "VkDescriptorUpdateTemplateCreateInfo-templateType-00352",
  "VkBindImageMemoryInfo.memory": "VkBindImageMemoryInfo-pNext-01632",
  "VkDebugUtilsObjectNameInfoEXT.objectHandle": "VkDebugUtilsObjectNameInfoEXT-objectType-02590",
  "VkDebugUtilsObjectTagInfoEXT.objectHandle": "VkDebugUtilsObjectTagInfoEXT-objectHandle-01910",
  "vkFreeCommandBuffers.pCommandBuffers": "vkFreeCommandBuffers-pCommandBuffers-00048",
  "vkFreeDescriptorSets.pDescriptorSets": "vkFreeDescriptorSets-pDescriptorSets-00310",
};

function ancestorsOf(vk: VulkanObject, type: string | null): string[] {
  const parent = vk.handles[type ?? ""]?.parent;
  return parent ? [parent, ...ancestorsOf(vk, parent)] : [];
}

/** `site` is that of the implicit `-parameter`. Where a site is missing, the object store has an ID of its own. */
export function handleCheck(
  vk: VulkanObject,
  sites: Sites,
  owner: StructDescription,
  field: Field,
  site: number,
): ElementCheck {
  const { name, element, declaration } = field;
  const access = element.kind === "handle" ? accessOf(vk, owner.name, declaration as Member) : "kFree";
  // The runtime has found the first parameter already.
  if (owner.kind === "command" && field === owner.fields[0] && access === "kFree") return { test: "Nothing" };

  const explicit = EXPLICIT_IDS[`${owner.name}.${name}`];
  const handles = owner.fields.filter((each) => each.element.kind === "handle" && !each.output);
  const ancestors = ancestorsOf(vk, element.name);
  const siblingOf = (type?: string): Field | undefined => handles.find((each) => each.element.name === type);
  const parentSite = sites.implicitIf(ancestors.some(siblingOf), owner.name, name, "parent");
  // The store of a device or an instance finds only what is theirs.
  const parent = parentSite && !/^Vk(Device|Instance)$/.test(ancestors[0] ?? "") ? siblingOf(ancestors[0]) : undefined;
  return {
    test: element.kind === "handle" ? "Handle" : "AnyHandle",
    access,
    operand: parent?.shape === "value" ? owner.fields.indexOf(parent) + 1 : 0,
    site: site || (explicit ? sites.implicit(explicit) : NO_SITE),
    otherSite: parentSite || sites.implicitIf(handles.length > 1, owner.name, "commonparent"),
  };
}
