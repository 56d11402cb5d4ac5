import type { ByName } from "./common";

/** One wording of a rule. */
export interface ValidUsageText {
  /** Plain text, without the specification's markup. */
  text: string;
  /** When this wording applies, as validusage.json writes it: "(VK_VERSION_1_1)+!(VK_KHR_x)". Null for always. */
  condition: string | null;
}

/** One valid-usage statement of the specification. */
export interface ValidUsage extends ValidUsageText {
  /** Such as VUID-vkCmdFillBuffer-dstOffset-00024. */
  vuid: string;
  /** The command or struct under which the specification lists it. */
  entity: string;
  /** It follows from vk.xml, and its ID ends in a word instead of a number. */
  implicit: boolean;
  /** Further wordings of the same ID, under other conditions. */
  variants: ValidUsageText[];
}

export type ValidUsageTable = ByName<ValidUsage>;
