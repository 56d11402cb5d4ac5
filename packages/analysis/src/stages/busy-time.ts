const MAX_SPANS = 4096;

/** The time that a set of spans covers, with overlaps counted once. */
export class BusyTime {
  private starts: number[] = [];
  private ends: number[] = [];
  private isSorted = true;
  private settledNs = 0;

  /** A span without a start is taken to overlap no other. */
  add(startNs: number | undefined, lengthNs: number): void {
    if (startNs === undefined) {
      this.settledNs += lengthNs;
      return;
    }
    if (this.starts.length === MAX_SPANS) this.total();
    if (this.starts.length > 0 && startNs < (this.starts[this.starts.length - 1] ?? 0)) this.isSorted = false;
    this.starts.push(startNs);
    this.ends.push(startNs + lengthNs);
  }

  total(): number {
    // Which end belongs to which start does not change what is covered, so each list is sorted alone.
    const starts = this.isSorted ? this.starts : Float64Array.from(this.starts).sort();
    const ends = this.isSorted ? this.ends : Float64Array.from(this.ends).sort();
    let coveredToNs = 0;
    for (let index = 0; index < starts.length; index++) {
      const endNs = ends[index] ?? 0;
      this.settledNs += Math.max(0, endNs - Math.max(starts[index] ?? 0, coveredToNs));
      coveredToNs = Math.max(coveredToNs, endNs);
    }
    this.starts = [];
    this.ends = [];
    this.isSorted = true;
    return this.settledNs;
  }
}
