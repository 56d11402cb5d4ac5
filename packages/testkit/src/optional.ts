/// <reference types="jest" preserve="true" />
import { describeMissing, type Need } from "./world/installed";

type Declare<Body> = (name: string, body: Body, timeoutMs?: number) => void;

/** Jest's `test`, except that without the given parts, programs or paths it is skipped under a name that says why. */
export function testWith(...needs: Need[]): Declare<jest.ProvidesCallback> {
  const reason = skipReason(needs);
  return (name, body, timeoutMs) => (reason ? test.skip : test)(name + reason, body, timeoutMs);
}

/** The same for `describe`. */
export function describeWith(...needs: Need[]): Declare<() => void> {
  const reason = skipReason(needs);
  return (name, body) => (reason ? describe.skip : describe)(name + reason, body);
}

function skipReason(needs: Need[]): string {
  const missing = needs.flatMap((need) => describeMissing(need) ?? []);
  return missing.length === 0 ? "" : ` (skipped: needs ${missing.join("; ")})`;
}
