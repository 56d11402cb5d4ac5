import { UserError } from "@vkstrata/registry";

/** A capture that cannot be read on from `offset`. */
export class CaptureError extends UserError {
  override name = "CaptureError";

  constructor(
    readonly source: string,
    readonly offset: number,
    problem: string,
  ) {
    super(located(source, offset, problem));
  }
}

export function located(source: string, offset: number, problem: string): string {
  return `${source}, byte ${offset}: ${problem}`;
}
