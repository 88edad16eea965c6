// A leading apostrophe keeps a spreadsheet from running a cell as a formula.

/** Whether a spreadsheet would run the cell, ignoring leading apostrophes. A plain number is safe. */
function needsGuard(cell: string): boolean {
  return /^'*(?:[ \n]*[=+\-@＝＋－＠]|[\t\r])/.test(cell) && !/^[-+]?\d+(?:[.,]\d+)?(?:e[-+]?\d+)?$/i.test(cell);
}

export function guardCell(cell: string): string {
  return needsGuard(cell) ? `'${cell}` : cell;
}

export function unguardCell(cell: string): string {
  return cell.startsWith("'") && needsGuard(cell.slice(1)) ? cell.slice(1) : cell;
}
