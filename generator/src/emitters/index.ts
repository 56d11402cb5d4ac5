import type { Emitter } from "../emitter";
import { chain } from "./chain";
import { declarations } from "./declarations";
import { names } from "./names";
import { reflection } from "./reflection";
import { spirvGrammar } from "./spirv-grammar";

/** What follows from the registry alone. It is compiled once, into the runtime, for every layer. */
export const registryEmitters: Emitter[] = [declarations, chain, names, reflection, spirvGrammar];
