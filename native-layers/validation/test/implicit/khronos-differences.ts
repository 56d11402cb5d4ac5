// Why Khronos' layer 1.3.239 answers a case otherwise than we do. In each kind the specification is on our side, or
// both answers are true.
import type { Case } from "./cases";
import { endOf, membersOf, vk } from "./routes";

export interface Outcome {
  each: Case;
  theirs: string[] | Error;
  theirsIfValid: string[] | Error;
}

export function implicitOf(ids: string[] | Error): string[] {
  return ids instanceof Error ? [] : ids.filter((id) => vk.validUsage?.[id]?.implicit);
}

/** The case spoils a pointer that may be null, and so makes it point nowhere, or makes a string that is not UTF-8. */
function spoilsOptionalPointer({ id, route }: Case): boolean {
  return membersOf(endOf(route)).some(
    (each) => each.pointer && each.optional && id.endsWith(`-${each.name}-parameter`),
  );
}

function causeOfFailure({ each }: Outcome, { message }: Error): string | undefined {
  if (message.startsWith("vkGetDeviceProcAddr has no")) return "It was built without the command's platform.";
  if (message.startsWith("vkCreateVideoSessionKHR")) return "It refuses our video session, which has no real profile.";
  if (/-(device|queue|commandBuffer)-parameter$/.test(each.id)) return "It follows a dead dispatchable handle.";
  if (spoilsOptionalPointer(each)) return "It follows a pointer that is neither null nor valid.";
  if (/-parameter$|-unique$/.test(each.id)) return "It goes on to read what is null, dead or cyclic.";
  return each.setting && "Its core checks read state that the faulty command buffer lacks.";
}

function causeOfSilence({ id, route, setting }: Case): string | undefined {
  const command = vk.commands[route.command];
  if (route.steps.some(({ member }) => member === "pNext")) return "It looks into only some chained structs.";
  if (route.steps.some(({ type }) => vk.structs[type].union)) return "It does not look into unions.";
  if (route.isOutput) return "It does not check the chains of all outputs.";
  if (setting && command.extensions.length > 0) return "It does not check the state for every extension's commands.";
  if (id === "VUID-vkCmdEndRendering-commandBuffer-recording") return "It does not check the state for that command.";
  if (/ValidationCache/.test(route.command)) return "It implements this extension itself, unchecked.";
  if (/swapchains?-parent$/i.test(id)) return "It does not tie swapchains to their device.";
  if (/-(parameter|commonparent)$/.test(id)) return "It skips some handles, arrays of plain values, and strings.";
  return undefined;
}

/** Undefined for a difference that nobody has looked into. */
export function causeOf(outcome: Outcome): string | undefined {
  const { each, theirs, theirsIfValid } = outcome;
  if (theirs instanceof Error) return causeOfFailure(outcome, theirs);
  if (spoilsOptionalPointer(each) && implicitOf(theirs).length === 0) return "It takes any pointer but null for valid.";
  if (theirs.length === 0) return causeOfSilence(each);

  const others = implicitOf(theirs).filter((id) => id !== each.expected);
  if (implicitOf(theirsIfValid).length > 0 || (each.id.endsWith("-unique") && others.length > 0)) {
    const isChain = [...others, ...implicitOf(theirsIfValid)].every((id) => id.endsWith("-pNext-pNext"));
    return isChain
      ? "It rejects a struct that the registry allows, of an extension that it was built without."
      : undefined;
  }
  if (others.length === 0) {
    return theirs.some((id) => /^(UNASSIGNED|VUID_Undefined)/.test(id))
      ? "It finds the fault, but gives it no ID of the specification."
      : "An explicit error of its own keeps the call from the part that would find the fault.";
  }
  if (each.setting === "recording") return "It also judges the scope of a command buffer that is not recording.";
  if (each.setting) return "It reports the fault under a neighbouring command's ID.";
  return /Pool-parent$|Count-arraylength$/.test(each.id)
    ? "It names a second statement that the fault breaks."
    : undefined;
}
