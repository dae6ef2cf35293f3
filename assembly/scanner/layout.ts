// The scanner's memory, as the binding sees it. Like `../layout.ts`, this is valid as TypeScript and as AssemblyScript.
//
// | static data | results | keys | window | list items | text cache |

/** Counts the line itself, which is field 0, and every object on the way to a wanted field. */
export const MAX_FIELDS = 256;

/** A result for each field of the last line. */
export const RESULTS = 1024;
/** A `VALUE_` constant. */
export const RESULT_KIND = 0;
/** The addresses of the value's first byte and of the byte after it. The quotes of a `VALUE_TEXT` are left out. */
export const RESULT_START = 4;
export const RESULT_END = 8;
/** For `VALUE_TEXTS`: the address of the count, which is followed by the start and the end of each text. */
export const RESULT_ITEMS = 12;
export const RESULT_SIZE = 16;

export const VALUE_ABSENT = 0;
/** A string without escapes. */
export const VALUE_TEXT = 1;
/** An array, perhaps empty, of strings without escapes. */
export const VALUE_TEXTS = 2;
export const VALUE_OBJECT = 3;
/** Any other JSON: a number, a boolean, null, a string with escapes, or another array. */
export const VALUE_OTHER = 4;

export const KEYS = RESULTS + MAX_FIELDS * RESULT_SIZE;
export const KEYS_SIZE = 1 << 18;

/** Whole lines, of which the last ends in a line feed too. */
export const WINDOW = KEYS + KEYS_SIZE;
export const WINDOW_SIZE = 1 << 18;

/** Vector loads run past the window's end, into this padding. */
export const ITEMS = WINDOW + WINDOW_SIZE + 128;
/** A text in a list takes at least 3 bytes of the window, and 8 here. */
export const TEXT_CACHE = ITEMS + WINDOW_SIZE * 3;
export const TEXT_CACHE_SLOTS = 4096;
/** A length and then the bytes. */
export const TEXT_SLOT_SIZE = 256;
export const MAX_CACHED_TEXT = TEXT_SLOT_SIZE - 4;

export const MEMORY_END = TEXT_CACHE + TEXT_CACHE_SLOTS * TEXT_SLOT_SIZE + 64;
