const CPP_KEYWORDS = new Set(
  `alignas alignof and and_eq asm assert auto bitand bitor bool break case catch char char16_t char32_t char8_t
  class co_await co_return co_yield compl concept const const_cast consteval constexpr constinit continue decltype
  default delete do double dynamic_cast else enum errno explicit export extern false float for friend goto if
  inline int linux long mutable namespace new noexcept not not_eq nullptr offsetof operator or or_eq private
  protected public register reinterpret_cast requires return short signed sizeof static static_assert static_cast
  stderr stdin stdout struct switch template this thread_local throw true try typedef typeid typename union unix
  unsigned using virtual void volatile wchar_t while xor xor_eq`.split(/\s+/),
);

/** With an underscore added if C++, or a common macro, has taken the word. */
export const identifier = (word: string): string => (CPP_KEYWORDS.has(word) ? `${word}_` : word);
export const snakeCase = (name: string): string => name.replaceAll("-", "_");
export const camelCase = (key: string): string => key.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
export const pascalCase = (key: string): string => camelCase(`_${key}`);
export const settingMember = (key: string): string => identifier(camelCase(key));

/** Names two of the words that get one name in C++, if there are such. */
export function collision(words: string[], inCpp: (word: string) => string): string | undefined {
  const seen = new Map<string, string>();
  for (const word of words) {
    const name = inCpp(word);
    if (seen.has(name)) return `${seen.get(name)} and ${word} are both ${name} in C++. Rename one`;
    seen.set(name, word);
  }
  return undefined;
}

export const vulkanLayerName = (layer: string): string => `VK_LAYER_STRATA_${snakeCase(layer)}`;
/** Of the library and the manifest. */
export const fileStem = (layer: string): string => `VkLayer_strata_${snakeCase(layer)}`;
export const environmentVariable = (layer: string, key: string): string =>
  `VK_STRATA_${snakeCase(layer)}_${key}`.toUpperCase();

/** Any text as the content of a `//` comment: one line, and no backslash to continue it. */
export const commentText = (text: string): string => text.replace(/[\s\p{Cc}]+/gu, " ").replace(/[\\ ]+$/, "");
