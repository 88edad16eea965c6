// Cuts a YAML file into its documents. A marker that has more to it than `---` stays in its part.
import type { Document } from "@dirobj/directory-to-object/interfaces";
import type { YamlNode } from "@dirobj/directory-to-object/internal";
import { boundsOf, joinDocuments } from "../../formats/yaml/stream.ts";
import type { Cutter } from "./cutter.ts";

export function newYamlStreamCutter(reader: Document): Cutter {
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
