/** Where a Markdown text's front matter is. */
export interface FrontMatter {
  readonly language: "yaml" | "toml" | "json";
  /** Of the text between its fences. */
  readonly start: number;
  readonly end: number;
  /** After the line that closes it. */
  readonly bodyStart: number;
}

/** The opening line, the closing one, and the language unless the opening names it. */
const FENCES = [
  [/^---(yaml|toml|json)?[ \t]*\n/, /^(?:---|\.\.\.)[ \t]*(?:\n|(?![^]))/m, "yaml"],
  [/^\+\+\+[ \t]*\n/, /^\+\+\+[ \t]*(?:\n|(?![^]))/m, "toml"],
] as const;
/** Hugo's has no fence but its own braces. MDX's `{/* … *\/}` and a shortcode have no quote after theirs. */
const BARE_JSON = /^(\{[ \t]*"[^\n]*\}|\{\s*"[^]*?\n\})[ \t]*(?:\n|$)/;

export function findFrontMatter(text: string): FrontMatter | undefined {
  for (const [opening, closing, usual] of FENCES) {
    const [fence, named] = opening.exec(text) ?? [];
    const found = fence === undefined ? null : closing.exec(text.slice(fence.length));
    if (!found) continue;
    const end = fence!.length + found.index;
    return { language: named as typeof usual ?? usual, start: fence!.length, end, bodyStart: end + found[0].length };
  }
  const json = BARE_JSON.exec(text);
  return json ? { language: "json", start: 0, end: json[1]!.length, bodyStart: json[0].length } : undefined;
}
