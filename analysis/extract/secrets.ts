// Removes passwords, hashes and keys from the text of a policy file, and leaves its layout and line numbers alone.

/** What takes the place of a secret. */
export const REMOVED_SECRET = "removed-by-rolecast";

/** The last word of a key such as `hash`, `bind_password` or `signing_key`. */
const SECRET_WORD =
  /hash|pass(?:word|wd|phrase)?|secret|token|license|credentials?|salt|pemkey_content|authorization|(?:signing|private|exchange|secret|access|api|encryption|master)_?key/;
const SECRET_KEY = `(?:^(?<indent> *)|[\\s{,#])["']?(?<key>[\\w.-]{0,200}?(?:${SECRET_WORD.source}))["']?[ \\t]*:[ \\t]*`;

/** `|` or `>`, with the lines that are indented further than the key. */
const BLOCK_VALUE = "[|>].*(?:\\n+\\k<indent> .*)+";
/** A text, not a list or a map, that starts on the line after its key. */
const NEXT_LINE_VALUE = "(?:\\n\\k<indent> +(?![\\s[{#-]|.*:(?:\\s|$)).+)+";
const QUOTED_VALUE = /"(?:[^"\\]|\\[\s\S])*"|'(?:[^']|'')*'/.source;
/** Within brackets, it ends before the next key or the closing bracket. */
const PLAIN_VALUE = /(?!(?:true|false|null)\b)[^\s[{#](?:\{[^}\n]*\}|(?!, *(?:["'\w.]+:|$)| *\} *(?:[,\]}']|$)).)*/
  .source;
const VALUE = [BLOCK_VALUE, NEXT_LINE_VALUE, QUOTED_VALUE, PLAIN_VALUE].join("|");
const SECRET_ENTRY = new RegExp(`${SECRET_KEY}(?<value>${VALUE})`, "gim");

// These are secret wherever they stand, even in a comment.
const PASSWORD_HASH = /\$(?:2[abxy]?|3|argon2(?:id|i|d))\$[\w$./+=,]{20,}|\{(?:PBKDF2|SSHA)\w*\}[\w$./+=]{20,}/g;
const PRIVATE_KEY = /(?<=-----BEGIN [A-Z ]{0,20}PRIVATE KEY-----)[^-]+/g;
const PASSWORD_IN_URL = /(?<=:\/\/[^\s:/@]{1,200}:)[^\s/@]{1,200}(?=@)/g;

const USER_VARIABLE = /\$\{(?:user|attr)[._][^}]*\}|\{\{[^}]*_user\b.*\}\}/;

/**
 * `compiledText` is the policy's bytecode, read as text. An entry whose key and value are both in it stays: it is a
 * field in a document query or a user's attribute, which only looks like a secret.
 */
export function withoutSecrets(text: string, compiledText: string): string {
  function blank(entry: string, _indent: string | undefined, key: string, value: string): string {
    const unquoted = value.replace(/^["']|["']$/g, "");
    if (unquoted === "" || isCompiled(key, unquoted, compiledText)) return entry;
    const lineBreaks = value.replace(/[^\n]/g, "");
    return `${entry.slice(0, -value.length).trimEnd()} "${REMOVED_SECRET}"${lineBreaks}`;
  }
  return text
    .replace(SECRET_ENTRY, blank)
    .replace(PASSWORD_HASH, REMOVED_SECRET)
    .replace(PRIVATE_KEY, (key) => key.replace(/[\w+/=]{4,}/g, REMOVED_SECRET))
    .replace(PASSWORD_IN_URL, REMOVED_SECRET);
}

function isCompiled(key: string, value: string, compiledText: string): boolean {
  const has = (text: string): boolean => compiledText.includes(text);
  const spellings = [`"${key}"`, `"${key}\\"`, `"attr.internal.${key}"`];
  return spellings.some(has) && value.split(USER_VARIABLE).every(has);
}
