// Runs the regular expression that picomatch makes of a glob, following all alternatives at once. The runtime's own
// engine backtracks, which can take years with a dozen stars.

/** From the offsets at which a part of the expression may start, to those at which it may then end. */
type Step = (text: string, starts: ReadonlySet<number>) => ReadonlySet<number>;

const TOKEN = /\((?:\?(?:[=!:]|<[^>]*>))?|\[(?:\\.|[^\]\\])*\]|\\.|(?:[*+?]|\{\d+(?:,\d*)?\})\??|./gs;
const QUANTIFIER = /^(?:([*+?])|\{(\d+)(?:,(\d*))?\})/;
const BOUNDS: Record<string, [number, number]> = { "*": [0, Infinity], "+": [1, Infinity], "?": [0, 1] };

function atom(source: string): Step {
  const pattern = new RegExp(source, "y");
  return (text, starts) =>
    new Set([...starts].flatMap((start) => (pattern.lastIndex = start, pattern.test(text)) ? pattern.lastIndex : []));
}

function repeated(part: Step, least: number, most: number): Step {
  return (text, starts) => {
    let fresh = starts;
    for (let count = 0; count < least && fresh.size > 0; count++) fresh = part(text, fresh);
    const ends = new Set(fresh);
    for (let count = least; count < most && fresh.size > 0; count++) {
      fresh = new Set([...part(text, fresh)].filter((end) => ends.size < ends.add(end).size));
    }
    return ends;
  };
}

function lookingAhead(part: Step, mustMatch: boolean): Step {
  return (text, starts) => new Set([...starts].filter((start) => part(text, new Set([start])).size > 0 === mustMatch));
}

/** Parses up to the end of a group. `tokens` is in reverse order, and is consumed. */
function parseGroup(tokens: string[]): Step {
  const branches: Step[][] = [[]];
  for (let token = tokens.pop(); token !== undefined && token !== ")"; token = tokens.pop()) {
    const parts = branches.at(-1)!;
    const [quantifier, sign, least, most = least] = QUANTIFIER.exec(token) ?? [];
    if (quantifier) parts.push(repeated(parts.pop()!, ...BOUNDS[sign!] ?? [Number(least), Number(most || Infinity)]));
    else if (token === "|") branches.push([]);
    else if (token === "(?=" || token === "(?!") parts.push(lookingAhead(parseGroup(tokens), token === "(?="));
    else parts.push(token[0] === "(" ? parseGroup(tokens) : atom(token));
  }
  return (text, starts) =>
    new Set(branches.flatMap((parts) => [...parts.reduce((at, part) => part(text, at), starts)]));
}

/** `pattern` must start with `^`. */
export function withoutBacktracking(pattern: RegExp): Pick<RegExp, "test"> {
  // Back-references, look-behinds and these escapes are not supported. They occur only if the glob spells them out.
  if (/\\[1-9ckux]|\(\?<[=!]/.test(pattern.source)) return pattern;
  const whole = parseGroup(pattern.source.match(TOKEN)!.reverse());
  return { test: (text) => whole(text, new Set([0])).size > 0 };
}
