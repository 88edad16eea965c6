// Detects and changes the indentation of a YAML text.

/** One level of indentation, taken from the first nested mapping. */
export function unitOf(text: string): string | undefined {
  return /^( *)[^\s#-][^\n#]*:(?: +&[\w-]+)?(?: +#.*)?\n(?: *(?:#.*)?\n)*\1( +)[^\s#-]/m.exec(text)?.[2];
}

/** Indents each nested block by `unit`. A list that is not indented below its key stays so. */
export function reindent(text: string, unit: string | undefined): string {
  if (unit === undefined) return text;
  /** For each open level, its column and how far that moves. */
  const levels = [{ column: 0, shift: 0 }];
  let opener: { column: number; isScalar: boolean } | undefined;
  let scalarAbove = Infinity;
  return text.replace(/^( *)(\S.*)/gm, (_, { length: column }: string, rest: string) => {
    const isComment = rest.startsWith("#") && column <= scalarAbove && !opener?.isScalar;
    if (opener && column > opener.column && (!isComment || levels.at(-1)!.column < column)) {
      levels.push({ column, shift: levels.at(-1)!.shift + unit.length - (column - opener.column) });
      if (opener.isScalar) scalarAbove = opener.column;
      opener = undefined;
    }
    const { shift } = levels.findLast((level) => level.column <= column)!;
    if (!isComment && column <= scalarAbove) {
      while (levels.at(-1)!.column > column) levels.pop();
      const [, dashes, sign] = /^((?:- +)*)[^#]*?:(?: +[!&]\S+)*(?: +([|>])[-+]?)?(?: +#.*)?$/.exec(rest) ?? [];
      opener = dashes === undefined ? undefined : { column: column + dashes.length, isScalar: sign !== undefined };
      scalarAbove = Infinity;
    }
    return " ".repeat(Math.max(0, column + shift)) + rest;
  });
}
