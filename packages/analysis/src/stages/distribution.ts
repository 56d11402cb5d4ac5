/** Neighbouring buckets are 0.5% apart, so all the durations from 1 ns to a year fit in 8,000. */
const BUCKETS_PER_E = 200;

/** Quantiles of any number of values, in bounded memory. They are exact for values that share no bucket. */
export class Distribution {
  count = 0;
  private readonly buckets = new Map<number, { count: number; sum: number }>();

  add(value: number): void {
    this.count++;
    const index = Math.floor(Math.log1p(value) * BUCKETS_PER_E);
    const bucket = this.buckets.get(index);
    if (!bucket) {
      this.buckets.set(index, { count: 1, sum: value });
      return;
    }
    bucket.count++;
    bucket.sum += value;
  }

  /** The least value that this fraction of all values does not exceed. */
  quantile(fraction: number): number | undefined {
    let rank = Math.ceil(fraction * this.count);
    for (const [, { count, sum }] of [...this.buckets].sort(([a], [b]) => a - b)) {
      rank -= count;
      if (rank <= 0) return sum / count;
    }
    return undefined;
  }

  countAbove(limit: number): number {
    let total = 0;
    for (const { count, sum } of this.buckets.values()) if (sum / count > limit) total += count;
    return total;
  }
}
