// Cuts a YAML block into its members, or a file into its documents, for a split, and joins them again.
import type { Document } from "@dirobj/directory-to-object/interfaces";
import type { YamlMember, YamlNode } from "@dirobj/directory-to-object/internal";
import { lineStart } from "../../syntax/lines.ts";
import {
  type Cut,
  cutBlock,
  type Cutter,
  isBlank,
  isSpace,
  type PartSyntax,
  type TextChecks,
} from "../../syntax/parts.ts";
import { blockStrings, isBlockHead } from "./block_strings.ts";
import { reindent, unitOf } from "./indentation.ts";
import { mergeSources } from "./nodes.ts";
import { endsInBlockScalar } from "./patch.ts";
import { cutPiece, middleOf, render, USUAL } from "./pieces.ts";
import { references } from "./references.ts";
import { boundsOf, joinDocuments } from "./stream.ts";

type Positions = () => YamlNode | undefined;

const isBound = ({ isMerge, keyNode }: YamlMember): boolean => isMerge || keyNode?.kind === "alias";

/** An anchor on a key would end up hidden in `.dirobj`, and a file with only an alias would tell its reader nothing. */
function isSlight({ keyNode, node }: YamlMember): boolean {
  if (!keyNode) return false;
  return keyNode.anchor !== undefined || node.kind === "alias" || (node.kind === "scalar" && node.anchor !== undefined);
}

/** Whether a text has only comments, directives, document markers, tags and anchors. */
function holdsNoValue(text: string): boolean {
  return text.split(/[\r\n]/).every((line) =>
    line.startsWith("%") ||
    line.replace(/(?:^|\s)#[^]*/, "").split(/\s/).every((word) => /^(?:---|\.\.\.|[!&].*|)$/.test(word))
  );
}

function checksFor(reader: Document): TextChecks {
  const isOneKey = (text: string): boolean =>
    (reader.positions(`${/(?<=\n) *(?=.*$)/.exec(text)?.[0] ?? ""}${text}: 0\n`)?.members.length ?? 1) === 1;
  return {
    start: holdsNoValue,
    end: holdsNoValue,
    gap: isBlank,
    quote: (text) => /^["']?$/.test(text),
    space: isSpace,
    as: isOneKey,
    trail: isSpace,
    head: isBlockHead,
  };
}

function newBlockCutter(reader: Document, isArray: boolean): Cutter {
  function cut(text: string, positions = reader.positions(text)): Cut | undefined {
    const root = positions as YamlNode | undefined;
    if (root?.kind !== (isArray ? "array" : "object") || !root.block || root.isStream || root.underKey) {
      return undefined;
    }
    const { members } = root;
    const margin = text.slice(lineStart(text, members[0]!.start), members[0]!.start);
    if (margin.trim() !== "") return undefined;
    // A load lets a file override a merged key only if the merged mapping comes from another part.
    const hasMerge = mergeSources(root).some(({ kind, target }) => kind !== "alias" || target);
    const { pieces, frame } = cutBlock({ text, comment: /#.*/ }, root, (member, from, to) => ({
      ...cutPiece(text, member, [from, to], margin, isArray),
      isTied: hasMerge || isBound(member),
      isSlight: isSlight(member),
    }));
    return { pieces, frame: { start: frame.start!, margin, end: frame.end! } };
  }

  function join({ pieces, frame }: Cut): string {
    const { start, margin, end } = frame as typeof USUAL.frame;
    // Blank lines at the end of a part may belong to a block scalar, and adding more would change that string.
    const members = pieces.map((piece, index) =>
      (index > 0 && !pieces[index - 1]!.text.endsWith("\n\n") ? piece.layout.gap : "") + render(piece, margin, isArray)
    );
    return start + (members.join("") || (isArray ? "[]\n" : "{}\n")) + end;
  }

  return {
    usual: USUAL,
    checks: checksFor(reader),
    cut,
    cutPiece: ({ text, inside }) => cut(text, (inside as Positions | undefined)?.()),
    join,
  };
}

/** Cuts a file into its documents. A `---` with more text on its line stays in the part. */
function newStreamCutter(reader: Document): Cutter {
  return {
    usual: { frame: { stream: false, marker: false }, shared: {}, own: {} },
    checks: {},
    cut(text) {
      const root = reader.positions(text) as YamlNode | undefined;
      if (!root?.isStream) return undefined;
      const starts = [0, ...boundsOf(text, root).slice(1).map(({ start }) => start)];
      const pieces = starts.map((start, index) => {
        const part = text.slice(start, starts[index + 1]);
        const bare = part.replace(/^---\n/, "");
        return { key: String(index), text: joinDocuments([bare], true) === part ? bare : part, layout: {} };
      });
      return { pieces, frame: { stream: true, marker: text.startsWith("---\n") } };
    },
    join: ({ pieces, frame }) => joinDocuments(pieces.map(({ text }) => text), frame.marker === true),
  };
}

export const yamlParts: PartSyntax = {
  newCutter: (reader, isArray, isStream) => isStream ? newStreamCutter(reader) : newBlockCutter(reader, isArray),
  indentation: { unitOf, reindent },
  middleOf,
  strings: blockStrings,
  references,
  isOpenEnded: endsInBlockScalar,
  settingsFor: (start) => /^%YAML 1\.1\s/m.test(start) ? { yamlVersion: "1.1" } : {},
};
