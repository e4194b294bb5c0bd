/** `maxSize`, `max_size` and `MAX_SIZE` all give `max-size`; `parseURLList` gives `parse-url-list`. Dots stay. */
export function toKebabCase(name: string): string {
  return name
    .replace(/([\p{Ll}\d])(\p{Lu})/gu, "$1-$2")
    .replace(/(\p{Lu})(\p{Lu}\p{Ll}{2})/gu, "$1-$2")
    .replace(/[_\s]+/g, "-")
    .replace(/^[-$]+|-+$/g, "")
    .toLowerCase();
}

/** The form in which a typed command or flag is looked up, so that the snake_case spelling works too. */
export function normalizeName(typed: string): string {
  return typed.replaceAll("_", "-");
}
