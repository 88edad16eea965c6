// A format of one's own, `north -> pilot`, that loads, knows its lines, is stored, and is edited in place.
import { formatLoader, loadWithSources, type SyntaxNode, type WritableFormat } from "@dirobj/directory-to-object";
import { writeDocument } from "@dirobj/object-to-directory";
import { editDirectory } from "@dirobj/object-to-directory/edit";

type Routes = Record<string, string>;

const ROUTE = /^(\w+) -> (\w+)$/gm;

const routes: WritableFormat = {
  name: "routes",
  extensions: [".routes"],
  parse(text, context) {
    const wrong = text.search(/^(?!#|$|\w+ -> \w+$)/m);
    if (wrong >= 0) throw context.error(wrong, 'expected "from -> to"');
    return Object.fromEntries(Array.from(text.matchAll(ROUTE), ([, from, to]) => [from, to]));
  },
  positions(text): SyntaxNode {
    const members = Array.from(text.matchAll(ROUTE), ({ 0: line, 1: key, 2: to, index: start }) => {
      const end = start + line.length;
      return { key: key!, start, node: { kind: "scalar" as const, start: end - to!.length, end, members: [] } };
    });
    return { kind: "object", start: 0, end: text.length, members };
  },
  hasComments: (text) => /^#/m.test(text),
  write: (value: Routes) => Object.entries(value).map(([from, to]) => `${from} -> ${to}\n`).join(""),
  patch({ text }, before: Routes, after: Routes) {
    // With other keys, the file is written whole.
    if (String(Object.keys(before)) !== String(Object.keys(after))) return undefined;
    return text.replace(ROUTE, (_, from) => `${from} -> ${after[from]}`);
  },
};

const [directory, loaders] = [new URL("data", import.meta.url), [formatLoader(routes)]];
const { value, sourceOf } = await loadWithSources(directory, { loaders });

let edited = "";
await editDirectory(directory, ({ calls }) => void (calls.south = "launch"), {
  loaders,
  dryRun: true,
  onChange: ({ after }) => edited = new TextDecoder().decode(after),
});

const written = writeDocument({ east: "ferry" }, routes);
console.log(JSON.stringify({ value, line: sourceOf("/calls/south")?.line, edited, written }));
