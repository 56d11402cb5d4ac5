import { defineModule, type Emitter } from "@vkstrata/generator";
import { sentences } from "./sentences";

/** Checks every call's implicit valid usage and its handles, and holds its threading claims. */
export const parametersModule = defineModule({ name: "parameters" });

export const parametersEmitters: Emitter[] = [sentences];
