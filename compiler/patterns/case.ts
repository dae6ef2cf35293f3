// Java's case mappings of one code point. JavaScript has only those of whole texts, which may change the length.

/** `Character.toUpperCase`. */
export function simpleUpper(character: string): string {
  const upper = character.toUpperCase();
  if (upper.length === character.length) return upper;
  // Greek letters with an iota below become two letters in a text, but by themselves take their title case.
  if (/[\u1f80-\u1f87\u1f90-\u1f97\u1fa0-\u1fa7]/.test(character))
    return String.fromCharCode(character.charCodeAt(0) + 8);
  return /[\u1fb3\u1fc3\u1ff3]/.test(character) ? String.fromCharCode(character.charCodeAt(0) + 9) : character;
}

/** `Character.toLowerCase` on each code point. Only these two letters lower-case differently in a text. */
export function simpleLower(text: string): string {
  return text.replaceAll("İ", "i").replaceAll("Σ", "σ").toLowerCase();
}

/** Two texts have the same fold exactly when Java's `equalsIgnoreCase` holds. */
export function foldCase(text: string): string {
  return simpleLower(text.replace(/\P{ASCII}/gu, simpleUpper));
}
