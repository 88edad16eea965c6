import type { SyntaxMember } from "@dirobj/directory-to-object/interfaces";
import type { IniNode } from "@dirobj/directory-to-object/internal";
import { type Statement, Statements } from "../../syntax/statements.ts";
import { COMMENT } from "./write.ts";

/** A header or a pair, with its name as it appears in the text. */
export type IniStatement = Statement & { readonly name: string; readonly pair?: SyntaxMember };

const statementsByRoot = new WeakMap<IniNode, Statements<IniStatement>>();

export function statementsOf(text: string, root: IniNode): Statements<IniStatement> {
  if (!statementsByRoot.has(root)) {
    const all = root.blocks.flatMap(({ header, pairs }): IniStatement[] => [
      ...header ? [{ ...header, isHeader: true, path: [header.name] }] : [],
      ...pairs.map((pair) => {
        const { key: name, start, node: { end } } = pair;
        return { name, start, end, pair, isHeader: false, path: header ? [header.name, name] : [name] };
      }),
    ]);
    // The comments that end a section are usually its commented-out settings, so they belong to the section.
    statementsByRoot.set(root, new Statements({ text, comment: COMMENT }, all, true));
  }
  return statementsByRoot.get(root)!;
}
