/** The items of a comma-separated attribute. */
export function list(attribute: string | undefined): string[] {
  if (!attribute) return [];
  return attribute.includes(",") ? attribute.split(",").map((item) => item.trim()) : [attribute.trim()];
}
