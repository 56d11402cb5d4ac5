/**
 * Copies state that is made of objects, class instances, lists, Maps and Sets, so that the copy can go its own way.
 * Functions, bytes and frozen objects are shared, so none of those may hold any of the state.
 */
export function deepCopy<Value>(original: Value): Value {
  const copies = new Map<object, unknown>();
  function copy(value: unknown): unknown {
    if (typeof value !== "object" || value === null) return value;
    if (Object.isFrozen(value) || ArrayBuffer.isView(value)) return value;
    return copies.get(value) ?? copyObject(value);
  }
  function copyObject(value: object): unknown {
    const begin = <Made>(made: Made): Made => (copies.set(value, made), made);
    if (Array.isArray(value)) {
      const list = begin(value.slice() as unknown[]);
      list.forEach((item, index) => (list[index] = copy(item)));
      return list;
    }
    if (value instanceof Map) {
      const map = begin(new Map());
      for (const [key, item] of value) map.set(copy(key), copy(item));
      return map;
    }
    if (value instanceof Set) return begin(new Set([...value].map(copy)));
    // Spreading also keeps a key named __proto__ as data.
    const object: Record<string, unknown> = begin({ ...value });
    for (const key of Object.keys(object)) object[key] = copy(object[key]);
    return Object.setPrototypeOf(object, Object.getPrototypeOf(value) as object | null);
  }
  return copy(original) as Value;
}
