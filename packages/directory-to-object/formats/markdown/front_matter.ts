/** Where a Markdown text's front matter is. */
export interface FrontMatter {
  readonly language: "yaml" | "toml" | "json";
  /** Whether it is Hugo's JSON, which has no fence but its own braces. */
  readonly isBare: boolean;
  /** The range of the text between the fences. */
  readonly start: number;
  readonly end: number;
  /** The offset after the closing line. */
  readonly bodyStart: number;
}

/** The opening line, the closing one, and the language unless the opening names it. Blank lines may come first. */
const FENCES = [
  [/^\s*---(yaml|toml|json)?[ \t]*\n/, /^(?:---|\.\.\.)[ \t]*(?:\n|(?![^]))/m, "yaml"],
  [/^\s*\+\+\+[ \t]*\n/, /^\+\+\+[ \t]*(?:\n|(?![^]))/m, "toml"],
] as const;
/** Requires a quote after the brace, which rules out MDX comments and shortcodes. */
const BARE_JSON = /^((?:\s*\n)?)(\{[ \t]*"[^\n]*\}|\{\s*"[^]*?\n\})[ \t]*(?:\n|$)/;

export function findFrontMatter(text: string): FrontMatter | undefined {
  for (const [opening, closing, usual] of FENCES) {
    const [fence, named] = opening.exec(text) ?? [];
    const found = fence === undefined ? null : closing.exec(text.slice(fence.length));
    if (!found) continue;
    const [start, end] = [fence!.length, fence!.length + found.index];
    return { language: named as typeof usual ?? usual, isBare: false, start, end, bodyStart: end + found[0].length };
  }
  const [whole, blanks, json] = BARE_JSON.exec(text) ?? [];
  if (whole === undefined) return undefined;
  const start = blanks!.length;
  return { language: "json", isBare: true, start, end: start + json!.length, bodyStart: whole.length };
}

/** Whether the text opens with a fence and a key, as front matter does and a horizontal rule does not. */
export function opensLikeFrontMatter(text: string): boolean {
  const [fence, named] = FENCES[0][0].exec(text) ?? [];
  if (fence === undefined || named) return FENCES.some(([opening]) => opening.test(text));
  const [firstLine = ""] = /^[ \t]*[^\s#].*/m.exec(text.slice(fence.length)) ?? [];
  return /^\s*["']?[\p{L}\p{N}_.-]+["']? *(?::(?!\/\/)|=)/u.test(firstLine);
}

/** The offset of a Markdown heading that YAML would read as a comment, or -1. `# draft: true` is not a heading. */
export function findHeading(inner: string): number {
  return /^#+ *[a-z_][\w-]*:/m.test(inner) ? -1 : inner.search(/^#{1,6} +\S/m);
}

/** A slide has a heading, and a blank line next to a `---`. Front matter has no blank line there. */
export function looksLikeSlide(inner: string): boolean {
  return findHeading(inner) >= 0 && /^[ \t]*\n|\n[ \t]*\n$/.test(inner);
}
