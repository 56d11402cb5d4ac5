export { decodeText, readText } from "./text";
export { UserError } from "./user-error";
