/**
 * The remote protocol. A program sends `REMOTE_MAGIC` and then `ToHost` messages; the host sends `ToProgram` messages.
 * Each message follows its length as a varint.
 */
import { processRecord } from "../kinds/process";
import type { MessageSchema } from "../schema-language";

export const REMOTE_MAGIC = "VKSTRATA-REMOTE1";
export const DEFAULT_REMOTE_PORT = 7420;
/** For a message itself. The records after a `Batch` are no part of it. */
export const MAX_REMOTE_MESSAGE_BYTES = 64 * 1024;

const hello = {
  name: "Hello",
  doc: "The first message of a connection.",
  fields: {
    token: { number: 1, type: "string", doc: "The secret that the host asks for, or empty." },
    run: { number: 2, type: "handle", doc: "The same for every connection of one process." },
    process: { number: 3, type: processRecord, doc: "The first record of the capture." },
  },
} as const satisfies MessageSchema;

const batch = {
  name: "Batch",
  doc: "Whole records follow the message, as they stand in a capture file.",
  fields: {
    number: { number: 1, type: "uint64", doc: "Counted from 1, over all connections of the process." },
    size: { number: 2, type: "uint64", doc: "How many bytes follow." },
  },
} as const satisfies MessageSchema;

const hostRequest = {
  name: "HostRequest",
  doc: "What the host asks of the layers.",
  fields: {
    id: { number: 1, type: "uint64", doc: "The reply repeats it." },
    action: {
      number: 2,
      type: { name: "HostAction", values: ["profile", "dump", "mute"] },
      doc: "Profile the next frames, take a flight-recorder dump, or mute an ID.",
    },
    frames: { number: 3, type: "uint32", doc: "How many frames to profile." },
    pattern: { number: 4, type: "string", doc: "The ID to mute, in which `*` and `?` are wildcards." },
  },
} as const satisfies MessageSchema;

const reply = {
  name: "Reply",
  doc: "The answer to a request.",
  fields: {
    id: { number: 1, type: "uint64", doc: "That of the request." },
    done: { number: 2, type: "bool", doc: "Whether a layer carried it out." },
    text: { number: 3, type: "string", doc: "What was done, or why not." },
  },
} as const satisfies MessageSchema;

export const TO_HOST = {
  name: "ToHost",
  doc: "One of its fields is set.",
  fields: {
    hello: { number: 1, type: hello, shape: "optional", doc: hello.doc },
    batch: { number: 2, type: batch, shape: "optional", doc: batch.doc },
    reply: { number: 3, type: reply, shape: "optional", doc: reply.doc },
  },
} as const satisfies MessageSchema;

export const TO_PROGRAM = {
  name: "ToProgram",
  doc: "One of its fields is set.",
  fields: {
    stored: {
      number: 1,
      type: "uint64",
      shape: "optional",
      doc: "The last batch that the host has, or 0. It answers the hello and each batch.",
    },
    refusal: { number: 2, type: "string", shape: "optional", doc: "Why the host does not take this program." },
    request: { number: 3, type: hostRequest, shape: "optional", doc: hostRequest.doc },
  },
} as const satisfies MessageSchema;
