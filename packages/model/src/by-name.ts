/** A record without a prototype, so that names such as "constructor" find nothing. */
export function emptyRecord<T>(): Record<string, T> {
  return Object.create(null) as Record<string, T>;
}

export function byName<T extends { name: string }>(entities: Iterable<T>): Record<string, T> {
  const record = emptyRecord<T>();
  for (const entity of entities) record[entity.name] = entity;
  return record;
}

export function addOnce<T>(list: T[], item: T): void {
  if (!list.includes(item)) list.push(item);
}
