// How keys and file names map to each other. docs/format.md is the specification.

/** The optional file in a tree's root that says how to read the tree. */
export const SETTINGS_NAME = ".dirobj.json";

const LITTER = /^\.|~$|^#.*#$|^(?:thumbs\.db|desktop\.ini|icon\r)$/is;
const DEVICE = /^(?:con|prn|aux|nul|conin\$|conout\$|(?:com|lpt)[0-9¹²³]) *(?:\.|$)|^git~1$/i;
const PLAIN = /^[\w-]+(?:[ .][\w-]+)*$/;
const ALWAYS_ESCAPED = /[%/\\\p{Cc}\p{Noncharacter_Code_Point}\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff]/gu;
const REFUSED_BY_WINDOWS = /[:*?"<>|]/g;

/** Whether a load skips this name: a hidden file, or a file that an editor or the operating system left behind. */
export function isIgnoredName(name: string, includeHidden = false): boolean {
  if (includeHidden && name.startsWith(".")) return /^\.(?:#|dirobj|DS_Store$|_)|~$|\.sw[op]$/.test(name);
  return LITTER.test(name);
}

/** Whether some system gives this name a meaning of its own. */
export function isReservedName(name: string): boolean {
  return LITTER.test(name) || DEVICE.test(name);
}

export function isRefusedByWindows(name: string): boolean {
  return name.search(REFUSED_BY_WINDOWS) >= 0;
}

export function hasLoneSurrogate(text: string): boolean {
  return /\p{Cs}/u.test(text);
}

export function escapeCharacter(character: string): string {
  const code = character.charCodeAt(0);
  if (code > 127) return encodeURIComponent(character);
  return `%${code.toString(16).toUpperCase().padStart(2, "0")}`;
}

/** Escapes what normalisation would alter, since macOS and git normalise names. */
function escapeUnnormalised(name: string): string {
  if (name.normalize("NFC") === name) return name;
  let result = "";
  for (const character of name) {
    const tail = result.slice(-32) + character;
    result += tail.normalize("NFC") === tail ? character : escapeCharacter(character);
  }
  return result;
}

/** The usual stem of a key. The key must have no lone surrogate. */
export function escapeKey(key: string, portable: boolean): string {
  let stem = key;
  if (!PLAIN.test(key)) {
    stem = stem.replace(ALWAYS_ESCAPED, escapeCharacter);
    if (portable) stem = stem.replace(REFUSED_BY_WINDOWS, escapeCharacter);
    stem = stem.replace(/^\.|[. ~]$/g, escapeCharacter);
    if (isReservedName(stem)) stem = stem.replace(/^./, escapeCharacter);
    return escapeUnnormalised(stem);
  }
  return isReservedName(stem) ? stem.replace(/^./, escapeCharacter) : stem;
}

const ESCAPE = /%[0-7][\da-f]|%[cd][\da-f]%[89ab][\da-f]|%e[\da-f](?:%[89ab][\da-f]){2}|%f[0-4](?:%[89ab][\da-f]){3}/gi;

/** Decodes each `%XX` sequence that is one UTF-8 character, and keeps any other `%`. */
export function unescapeStem(stem: string): string {
  if (!stem.includes("%")) return stem;
  return stem.replace(ESCAPE, (sequence) => {
    try {
      return decodeURIComponent(sequence);
    } catch {
      return sequence;
    }
  });
}

/** Equal for any two names that some file system takes for the same. */
export function foldName(name: string): string {
  if (!/[^ -~]/.test(name)) return name.toLowerCase();
  return name.replace(/\p{Default_Ignorable_Code_Point}/gu, "")
    .normalize("NFKD").toLowerCase().toUpperCase().toLowerCase().normalize("NFKD");
}

export function hasExtension(name: string, extension: string): boolean {
  if (name.endsWith(extension)) return true;
  // Most names fail at the dot, which has no other case.
  const start = name.length - extension.length;
  if (start < 0 || (extension[0] === "." && name[start] !== ".")) return false;
  return name.slice(start).toLowerCase() === extension.toLowerCase();
}

/** The name without the longest matching extension, or `undefined` if none matches. */
export function stripExtension(name: string, extensions: readonly string[]): string | undefined {
  let length = -1;
  for (const extension of extensions) {
    if (extension.length > length && hasExtension(name, extension)) length = extension.length;
  }
  return length < 0 ? undefined : name.slice(0, name.length - length) || name;
}

export function stripLastExtension(name: string): string {
  const dot = name.lastIndexOf(".");
  return dot > 0 ? name.slice(0, dot) : name;
}

/** The key that most loaders would give a file. */
export function usualKeyOf(name: string): string {
  return unescapeStem(stripLastExtension(name));
}

/** Whether `name` names one entry inside a directory, and nothing else. */
export function isSingleName(name: string): boolean {
  return name !== "" && name !== "." && name !== ".." && !name.includes("/") && !name.includes("\0");
}

/** Writes a key as it stands in a value's path: `%` as `%25` and `/` as `%2F`. */
export function encodePathElement(key: string): string {
  return key.replace(/[%/]/g, escapeCharacter);
}

export const encodePath = (keys: readonly string[]): string => keys.map((key) => `/${encodePathElement(key)}`).join("");

/** Reverses {@linkcode encodePathElement}, and decodes nothing else. */
export function decodePathElement(element: string): string {
  return element.replace(/%25|%2F/g, decodeURIComponent);
}
