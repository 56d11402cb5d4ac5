import type { CompactCommand } from "../compact/types";
import type { CommandScope } from "../types";
import { list } from "../list";
import type { CommandElement } from "../xml/registry-grammar";
import { fail, warn } from "../xml/source";
import type { Catalog } from "./catalog";
import { readDeclaration, readReturnType } from "./declarations";
import type { Provision, Provisions } from "./provisions";

const SCOPES: readonly CommandScope[] = ["INSIDE", "OUTSIDE", "BOTH"];

/** The words that older releases use for queues, where they differ from the middle of the bit's name. */
const QUEUE_BITS = new Map([
  ["decode", "VK_QUEUE_VIDEO_DECODE_BIT_KHR"],
  ["encode", "VK_QUEUE_VIDEO_ENCODE_BIT_KHR"],
  ["opticalflow", "VK_QUEUE_OPTICAL_FLOW_BIT_NV"],
  ["data_graph", "VK_QUEUE_DATA_GRAPH_BIT_ARM"],
]);

export function readQueues(attribute: string | undefined): string[] {
  return list(attribute).map((queue) =>
    queue.startsWith("VK_") ? queue : (QUEUE_BITS.get(queue) ?? `VK_QUEUE_${queue.toUpperCase()}_BIT`),
  );
}

export function buildCommands(catalog: Catalog, provisions: Provisions): CompactCommand[] {
  const recordsExports = [...catalog.commands.values()].some(({ attributes }) => attributes.export !== undefined);

  function build(provision: Provision<CommandElement>): CompactCommand {
    const { name } = provision;
    const canonical = catalog.canonicalCommand(name);
    const element = catalog.command(canonical, provision.element);
    const { attributes, children } = element;
    const params = children.param.map(readDeclaration);
    for (const param of params) {
      const type = catalog.canonicalType(param.type);
      if (catalog.types.get(type)?.attributes.category === "struct") param.type = type;
    }
    const device = belongsToDevice(params[0]?.type ?? "", catalog);
    const levels = list(attributes.cmdbufferlevel);
    const definition = provisions.define(provision);
    return Object.assign(definition, {
      alias: canonical === name ? null : canonical,
      returnType: readReturnType(children.proto[0] ?? fail(element, `${canonical} has no <proto>`)),
      params,
      instance: !device,
      device,
      tasks: list(attributes.tasks),
      queues: readQueues(attributes.queues),
      allowNoQueues: attributes.allownoqueues === "true",
      successCodes: list(attributes.successcodes),
      errorCodes: list(attributes.errorcodes),
      primary: levels.includes("primary"),
      secondary: levels.includes("secondary"),
      renderPass: readScope(element, "renderpass"),
      videoCoding: readScope(element, "videocoding"),
      conditionalRendering: attributes.conditionalrendering ? attributes.conditionalrendering === "true" : null,
      implicitExternSyncParams: children.implicitexternsyncparams.flatMap((implicit) =>
        implicit.children.param.map(({ text }) => text),
      ),
      exported: recordsExports ? list(provision.element.attributes.export).includes("vulkan") : null,
    });
  }

  return [...provisions.commands.values()].map(build);
}

/** Every dispatchable handle but the instance and the physical device descends from a device. */
function belongsToDevice(type: string, catalog: Catalog): boolean {
  const isHandle = catalog.types.get(type)?.attributes.category === "handle";
  return isHandle && type !== "VkInstance" && type !== "VkPhysicalDevice";
}

function readScope(command: CommandElement, attribute: "renderpass" | "videocoding"): CommandScope {
  const written = command.attributes[attribute];
  if (written === undefined) return "NONE";
  const scope = SCOPES.find((known) => known === written.toUpperCase());
  if (!scope) warn(command, `unknown scope ${attribute}="${written}" is read as "both"`);
  return scope ?? "BOTH";
}
