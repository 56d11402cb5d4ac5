export { findRegistry, type RegistryLocation } from "./find-registry";
export { decodeText, readText } from "./text";
export { UserError } from "./user-error";
