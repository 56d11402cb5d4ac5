import type { Fault } from "./faults";

/** The mask itself, the name of one bit, or a list of names. */
export type FlagsValue = number | bigint | string | readonly string[];

/** A struct member's value. Enums and flags go by name or number, and `VkBool32` takes a boolean. */
export type ConfigValue = boolean | number | bigint | string | readonly ConfigValue[] | ConfigMembers;
export interface ConfigMembers {
  readonly [member: string]: ConfigValue | undefined;
}

/** A whole list, or changes to the preset's. */
export type NameList = readonly string[] | { add?: readonly string[]; remove?: readonly string[] };

/**
 * "default" is the core API with all its features, and the extensions whose behaviour the driver implements.
 * "everything" has every extension and feature of the registry. "minimal" has no extension and no feature.
 */
export type TestDriverPreset = "minimal" | "default" | "everything";

export interface QueueFamilyConfig {
  queueFlags: FlagsValue;
  /** 1 by default. */
  queueCount?: number;
  /** 64 by default. */
  timestampValidBits?: number;
  minImageTransferGranularity?: { width: number; height: number; depth: number };
  /** Whether it can present. By default, graphics families can. */
  present?: boolean;
}

export interface FormatConfig {
  linearTilingFeatures?: FlagsValue;
  optimalTilingFeatures?: FlagsValue;
  bufferFeatures?: FlagsValue;
}

export interface PerformanceCounterConfig {
  name: string;
  category?: string;
  description?: string;
  unit?: string;
  scope?: string;
  storage?: string;
  /** The pass that collects it, from 0. A query needs as many passes as its counters have distinct ones. */
  pass?: number;
  /** What each draw or dispatch inside the query adds to it. 1 by default. */
  increment?: number;
}

/** What `vkGetDeviceFaultInfoEXT` reports. */
export interface DeviceFaultConfig {
  description?: string;
  addresses?: readonly { addressType: string; reportedAddress: bigint; addressPrecision?: bigint }[];
  vendorInfos?: readonly { description: string; vendorFaultCode?: bigint; vendorFaultData?: bigint }[];
}

export interface TestDeviceConfig {
  /** The driver's preset by default. */
  preset?: TestDriverPreset;
  name?: string;
  /** Such as "1.1" or "1.3.200". The driver's version by default. */
  apiVersion?: string;
  extensions?: NameList;
  /** By member name, which sets it in every struct that has it, or as "VkStructName.member" for one struct. */
  features?: Readonly<Record<string, boolean>>;
  /** Members of VkPhysicalDeviceLimits. */
  limits?: ConfigMembers;
  /** Members of VkPhysicalDeviceProperties and of the structs that extend it, named as features are. */
  properties?: ConfigMembers;
  queueFamilies?: readonly QueueFamilyConfig[];
  memoryHeaps?: readonly { size: number | bigint; flags?: FlagsValue }[];
  memoryTypes?: readonly { propertyFlags: FlagsValue; heapIndex?: number }[];
  /** Changes to the default features of a format, by its name. `null` makes it unsupported. */
  formats?: Readonly<Record<string, FormatConfig | null>>;
  performanceCounters?: readonly PerformanceCounterConfig[];
  deviceFault?: DeviceFaultConfig;
  /** How far the device's clock is ahead of the host's monotonic clock. An hour by default. */
  clockOffsetNs?: bigint;
  /**
   * What any other query returns, by the type that it returns: members for a struct (`VkSurfaceCapabilitiesKHR`), and
   * a list for an enumeration (`VkPresentModeKHR`). A query that returns one number goes by the command's name.
   */
  outputs?: ConfigMembers;
}

/** All calls, none, or those of the listed commands and their aliases. */
export type Recording = boolean | readonly string[];

export interface TestDriverConfig {
  preset?: TestDriverPreset;
  /** The instance version, such as "1.2". The registry's newest by default. */
  apiVersion?: string;
  instanceExtensions?: NameList;
  /** One default device if absent. */
  devices?: readonly TestDeviceConfig[];
  /** Which calls to keep for `TestDriverControl.calls`. None by default, so that memory stays flat. */
  record?: Recording;
  /** A file that takes the recorded calls instead, for a separate program. `readCallLog` reads it. */
  callLog?: string;
  /** Misbehaviour that is armed from the start. */
  faults?: readonly Fault[];
}
