import { invalid } from "./check.ts";

const SYMBOLIC = /^[-dl]?([r-][w-][xsS-][r-][w-][xsS-][r-][w-][xtT-])$/;

function fromSymbols(symbols: string): number {
  return [...symbols].reduce((mode, symbol, index) => {
    const special = /[st]/i.test(symbol) ? 0o4000 >> Math.floor(index / 3) : 0;
    return mode | special | (/[a-z]/.test(symbol) ? 0o400 >> index : 0);
  }, 0);
}

/** Permission bits from a number, an octal string or `rwxr-xr-x`. A mode from `stat` loses its type bits. */
export function parseMode(given: unknown, attribute: string, path: string): number {
  if (typeof given === "number" && Number.isInteger(given) && given >= 0 && given <= 0o177777) return given & 0o7777;
  const text = typeof given === "string" ? given : "";
  const octal = /^(?:0o?)?([0-7]{1,4})$/.exec(text)?.[1];
  if (octal) return parseInt(octal, 8);
  const symbols = SYMBOLIC.exec(text)?.[1];
  if (symbols) return fromSymbols(symbols);
  throw invalid(
    path,
    `"${attribute}" must be a number, an octal string such as "644", or a string such as "rwxr-xr-x"`,
  );
}
