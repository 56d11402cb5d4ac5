import type { MessageSchema } from "../schema-language";

export const customValue = {
  name: "CustomValue",
  doc: "One of its fields is set.",
  fields: {
    text: { number: 1, type: "string", shape: "optional", doc: "A string." },
    integer: { number: 2, type: "sint64", shape: "optional", doc: "A whole number." },
    real: { number: 3, type: "double", shape: "optional", doc: "Any other number." },
    flag: { number: 4, type: "bool", shape: "optional", doc: "A boolean." },
  },
} as const satisfies MessageSchema;

export const customRecord = {
  name: "Custom",
  doc: "A record of a user's layer.",
  fields: {
    layer: { number: 1, type: "string", doc: "The layer's folder name." },
    name: { number: 2, type: "string", doc: "What the layer calls this kind of record." },
    frame: { number: 3, type: "uint64", doc: "The frame in which it was written." },
    timeNs: { number: 4, type: "uint64", doc: "When it was written." },
    values: { number: 5, type: customValue, shape: "map", doc: "Its content." },
  },
} as const satisfies MessageSchema;
