/** Keeps the given order, except that each item comes after those of them that it needs. */
export function dependencyOrder<T extends { name: string }>(items: readonly T[], needs: (item: T) => string[]): T[] {
  const waiting = new Map(items.map((item) => [item.name, item]));
  const ordered: T[] = [];
  const visit = (name: string): void => {
    const item = waiting.get(name);
    if (!item) return;
    waiting.delete(name);
    needs(item).forEach(visit);
    ordered.push(item);
  };
  for (const { name } of items) visit(name);
  return ordered;
}
