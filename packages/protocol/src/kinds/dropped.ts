import type { MessageSchema } from "../schema-language";

export const droppedRecord = {
  name: "Dropped",
  doc: "Stands where records are missing from a remote capture, because the host did not take them in time.",
  fields: {
    records: { number: 1, type: "uint64", doc: "How many are missing." },
    bytes: { number: 2, type: "uint64", doc: "Their size." },
    firstFrame: { number: 3, type: "uint64", doc: "The frame in which the first of them was written." },
    lastFrame: { number: 4, type: "uint64", doc: "That of the last." },
  },
} as const satisfies MessageSchema;
