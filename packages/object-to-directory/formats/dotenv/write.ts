/** dotenv cannot escape a quote, so this picks a kind of quote that the value does not contain. */
export function writeValue(value: string): string {
  if (/^[\w./:@,+=%-]*$/.test(value)) return value;
  // A backslash would hide the closing quote.
  if (/^(?![\s"'`])[^#\r\n]*\\$/.test(value)) return value;
  if (!/['\r]/.test(value)) return `'${value}'`;
  return /"|\\[nr]/.test(value) ? `\`${value}\`` : `"${value.replaceAll("\r", "\\r")}"`;
}
