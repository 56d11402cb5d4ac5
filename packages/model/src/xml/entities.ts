const NAMED: Record<string, string> = { "&lt;": "<", "&gt;": ">", "&amp;": "&", "&quot;": '"', "&apos;": "'" };

/** The character that `&lt;` or `&#x3c;` stands for. */
export function characterOf(entity: string): string | undefined {
  const code = entity[1] === "#" ? Number(`0${entity.slice(2, -1)}`) : NaN;
  return code > 0 && code <= 0x10ffff ? String.fromCodePoint(code) : NAMED[entity];
}
