// Advice, settings and rules on new objects. As in house.ts, only marked calls draw a message.
import { advice, on, onCreated, settings, should } from "@vkstrata/rules";
import { MARK } from "./helpers";

const manyQueries = advice({
  id: "HOUSE-queries",
  code: 900,
  unit: "bytesHeld",
  summary: "A pool has many queries.",
  fix: 'Use "fewer" of them.',
});

const longFill = advice({
  id: "HOUSE-fill",
  severity: "warning",
  unit: "bytesMoved",
  summary: "A fill is long.",
  fix: "Fill less.",
  only: { mode: ["default"] },
});

onCreated("VkQueryPoolCreateInfo", ({ queryCount }) => {
  if (queryCount < MARK || settings.verbose || settings.mode === "periodic") return;
  should(manyQueries, queryCount - MARK <= settings.count, { cost: queryCount * 8 });
});

on("vkCmdFillBuffer", ({ dstBuffer, size, data }) => {
  if (data !== MARK) return;
  should(longFill, settings.frames.includes(Number(size)), {
    message: `${size} is long`,
    cost: size,
    about: dstBuffer,
  });
});
