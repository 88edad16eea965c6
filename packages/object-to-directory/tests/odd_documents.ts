// Documents with odd layout, as trees that can be changed and then written.
import fc from "fast-check";

const pick = fc.constantFrom;
const style = fc.array(fc.nat(11), { minLength: 6, maxLength: 6 });
const KEYS = ["a", "b", "c", "404", "200", "/p/{id}", "x y", "A", "é"];

/** A node has `scalar`, or `members` that each have a `key` and a `node`. `style` drives the choices of its writer. */
export const { container: trees } = fc.letrec((tie) => ({
  node: fc.oneof({ maxDepth: 3 }, fc.record({ scalar: fc.nat(99) }), tie("container")),
  container: fc.record({
    isArray: fc.boolean(),
    style,
    members: fc.uniqueArray(fc.record({ key: pick(...KEYS), style, node: tie("node") }), {
      selector: ({ key }) => key,
      minLength: 1,
      maxLength: 4,
    }),
  }),
}));

const of = (choices, number) => choices[number % choices.length];
const rarely = (choices, number) => choices[number] ?? "";

function json(node, indent, hasComments) {
  if (!node.members) {
    return of(["1.10", "2e3", '"\\u00e9\\/"', "null", "[ ]", "-0.0", '"a//b"', "12345678901234567890"], node.scalar);
  }
  const [unit, layout, comma] = node.style;
  const inner = indent + of(["  ", "  ", "\t", "   "], unit);
  const members = node.members.map(({ key, style: [gap, above, colon, beside], node: value }, at) => {
    const comment = hasComments
      ? rarely([`// above ${key}\n${inner}`, "/* in line */ ", `/* a\n b */\n${inner}`], above)
      : "";
    const lead = layout === 0 ? " " : `${rarely(["\n", "\n "], gap)}\n${inner}`;
    const name = node.isArray ? "" : JSON.stringify(key) + of([": ", ": ", ":", " : "], colon);
    const after = at < node.members.length - 1 || (hasComments && comma < 3) ? rarely([" "], beside + gap) + "," : "";
    return lead + comment + name + json(value, inner, hasComments) + after +
      (hasComments && layout > 0 ? rarely([" // beside"], beside) : "");
  });
  const inside = members.join("") + (layout === 0 ? "" : `\n${indent}`);
  return node.isArray ? `[${inside}]` : `{${inside}}`;
}

function yaml(node, indent) {
  return node.members.map(({ key, style: [gap, above, quote, beside, below, tag], node: value }) => {
    const lead = rarely(["\n", "\n\n", " \n"], gap) +
      rarely([`${indent}# above ${key}\n`, "# at the edge\n", `${indent}# heading\n\n`], above);
    const mark = of(["", "", "'", '"'], quote);
    const head = lead + indent + (node.isArray ? "-" : `${mark}${key}${mark}:`);
    const comment = rarely([" # beside", "   # far", " "], beside);
    if (!value.members) {
      const block = `\n${indent}  one\n\n${indent}    two\n`;
      const texts = [
        " 1.10",
        "  0644",
        ' "x"',
        "",
        " !Ref n",
        " {a: 1}",
        ` [1,\n${indent}  2]`,
        `\n${indent}   below`,
        ` a\n${indent} b`,
      ];
      const blocks = [` |${block}`, ` >-${block}`, ` |+${block}\n`, ` |2${block}`];
      return head + (value.scalar < 25 ? of(blocks, value.scalar) : `${of(texts, value.scalar)}${comment}\n`);
    }
    if (node.isArray && below > 3) {
      return `${head} ${yaml(value, `${indent}  `).replace(/^(?:\s*#.*\n|\s*\n)*/, "").trimStart()}`;
    }
    const inner = indent +
      (value.isArray && !node.isArray ? of(["", "  "], value.style[0]) : of(["  ", "    ", " "], value.style[0]));
    return `${head}${rarely([" !t", " &unused"], tag)}${comment}\n${yaml(value, inner)}${
      rarely([`${inner}# last\n`], below)
    }`;
  }).join("");
}

function toml(node, path) {
  const name = ({ key, style }) => /^\w+$/.test(key) && style[2] > 1 ? key : JSON.stringify(key);
  const lead = ({ key, style: [gap, above] }) =>
    (gap < 7 ? "\n" : "") + rarely([`# above ${key}\n`, "# heading\n\n"], above);
  const end = ({ style }) => `${rarely([" # beside", " "], style[3])}\n`;
  const pairs = node.members.filter((member) => !member.node.members).map((member) =>
    `${lead(member)}${name(member)} = ${
      of(["1.10", "2024-03-09", "0x1F", '"""\n[a]\n """', "[\n 1,\n]"], member.node.scalar)
    }${end(member)}`
  );
  const tables = node.members.filter((member) => member.node.members).map((member) => {
    const [own, { isArray, members }] = [[...path, name(member)], member.node];
    if (!isArray) {
      const isImplied = members.every(({ node }) => node.members) && member.style[4] < 6;
      return (isImplied ? "" : `${lead(member)}[${own.join(".")}]${end(member)}`) + toml(member.node, own);
    }
    return members.map((item) =>
      `${lead(item)}[[${own.join(".")}]]${end(item)}${toml(item.node.members ? item.node : { members: [item] }, own)}`
    ).join("");
  });
  return [...pairs, ...tables].join("");
}

export const WRITERS = {
  json: (tree) =>
    tree.style[3] < 2 ? json(tree, "", false).replace(/("[^"]*")|\s+/g, "$1") : `${json(tree, "", false)}\n`,
  jsonc: (tree) => `${rarely(["// top\n"], tree.style[3])}${json(tree, "", true)}\n`,
  json5: (tree) => `${json(tree, "", true).replace(/"([a-c])"( ?:)/g, "$1$2").replaceAll('"x y"', "'x y'")}\n`,
  yaml: (tree) =>
    tree.isArray && tree.style[3] < 4 && tree.members.every(({ node }) => node.members)
      ? tree.members.map(({ node, style }) =>
        of(["---\n", "---\n", "--- # c\n", "---\n---\n"], style[0]) + yaml(node, "")
      ).join("")
      : rarely(["---\n", "# top\n\n", "%YAML 1.1\n---\n"], tree.style[4]) + yaml(tree, rarely([" "], tree.style[5])),
  toml: (tree) => toml(tree, []),
};
