// Patches a dotenv file value by value. Quotes are chosen so that a shell expands the same `$` expressions as before,
// and no new ones.
import type { EditedDocument } from "@dirobj/directory-to-object/interfaces";
import { agreed } from "../../syntax/models.ts";
import { spliceRecords } from "../../syntax/records.ts";
import { writeValue } from "./write.ts";

const EXPANSION = /\\?(?:\$(?:\{[^}]*\}|\([^)]*\)|\w+|[^\s"]|$)|`)/g;

const expansionsIn = (value: string): string[] => value.match(EXPANSION) ?? [];

function rewrite(name: string, value: string, written: string, { warn }: EditedDocument): string {
  const quote = /^["'`]/.exec(written)?.[0] ?? "";
  const wereLive = new Set(quote === "" || quote === '"' ? expansionsIn(written) : []);
  const found = expansionsIn(value);
  const [hasLive, hasLiteral] = [found.some((each) => wereLive.has(each)), found.some((each) => !wereLive.has(each))];
  const fitsDouble = !/["\r]|\\(?![$`])/.test(value);
  if (hasLive && quote === "" && /^[\w./:@,+=%?${}-]*$/.test(value) && !hasLiteral) return value;
  // Docker treats quotes as part of the value, so an unquoted value with spaces stays unquoted.
  if (quote === "" && /\s/.test(written) && found.length === 0 && /^[^\s"'#][^#\r\n]*(?<!\s)$/.test(value)) {
    return value;
  }
  if (fitsDouble && (hasLive || (quote === '"' && !hasLiteral))) {
    if (hasLiteral) {
      warn("SPELLING", `a shell will expand the new $ in ${name} too, as the value has another that must still expand`);
    }
    return `"${value}"`;
  }
  const fresh = quote === "'" && !/['\r]/.test(value) ? `'${value}'` : writeValue(value);
  if (hasLive) warn("SPELLING", `a shell will no longer expand the $ in ${name}, as its value needs other quotes`);
  else if (hasLiteral && !fresh.startsWith("'")) {
    warn("SPELLING", `a shell will expand the $ in ${name}, as no quotes can stop that`);
  }
  return fresh;
}

export function patchDotenv(document: EditedDocument, before: unknown, after: unknown): string {
  const { text, positions } = document;
  // In a file that a shell runs, a new variable needs the `export` that all the others have.
  const siblings = positions(text)!.members;
  const prefix = agreed(siblings, ({ start }) => /^export[ \t]+/.exec(text.slice(start, start + 16))?.[0]) ?? "";
  const quotes = agreed(siblings, ({ node }) => /["']/.exec(text[node.start] ?? "")?.[0].repeat(2)) ?? "";
  return spliceRecords(document, before, after, ({ key, value, old, before }) => {
    if (!old) return `${prefix}${key}=${rewrite(key, value as string, quotes, document)}`;
    const { start, end } = old.node;
    const head = text.slice(old.start, start).replace(/[\w.-]+(?=[ \t]*[=:])/, key);
    const written = value === before
      ? text.slice(start, end)
      : rewrite(key, value as string, text.slice(start, end), document);
    return head + written + (text[end] === "#" ? " " : "");
  });
}
