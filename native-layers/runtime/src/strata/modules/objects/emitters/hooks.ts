import type { Emitter } from "@vkstrata/generator";
import type { Command } from "@vkstrata/model";
import { lifetimes } from "./lifetimes";
import { renderAll } from "./render";

function signatureOf({ name, returnType, params }: Command): { head: string; next: string; hasResult: boolean } {
  const parameters = [`Call<PFN_${name}>& call`, ...params.map(({ cDeclaration }) => cDeclaration)];
  return {
    head: `${returnType} hooks::${name}(${parameters.join(", ")})`,
    next: `call.next(${params.map((param) => param.name).join(", ")})`,
    hasResult: returnType === "VkResult",
  };
}

/** The hooks that keep the store in step with the driver. */
export const objectHooks: Emitter = {
  name: "object-hooks",
  emit(input) {
    const { makings, destructions } = lifetimes(input.vk);
    return renderAll(input, ["objects/lifetime_hooks.cpp"], {
      makings: makings.map((making) => ({
        ...making,
        ...signatureOf(making.command),
        infos: making.info?.name ?? "kNoInfo",
        allocator: making.command.params.find(({ type }) => type === "VkAllocationCallbacks")?.name ?? null,
        infoStep: making.info?.length ? 1 : 0,
      })),
      destructions: destructions.map((destruction) => ({ ...destruction, ...signatureOf(destruction.command) })),
    });
  },
};
