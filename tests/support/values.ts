// Random values, rich in the keys and strings that file systems and formats get wrong.
import fc from "fast-check";

const AWKWARD = [
  ..."a A b 0 1 10 01 -1 . .. / \\ % %2F %41 ~ x~ #x# .git .dirobj nul NUL com3.log a.json a.txt a.JSON values".split(
    " ",
  ),
  ..."__proto__ constructor toString length toJSON then Thumbs.db é É ß ss SS ı i I K \u212a ſ 水 😀 \ud83d \ufeff \0"
    .split(" "),
  ..."no off null true ~ 0089 1e3 0x1F 2031-03-09 12:30 << *a &a !t - ? : # ' \" ` [ { , | > =A1 @a".split(" "),
  ...[
    "",
    " ",
    "e\u0301",
    "a ",
    " a",
    "a.",
    "a: b",
    "a #b",
    "\n",
    "a\n",
    "a\n\n",
    "a\nb",
    " a\n b\n",
    "a\r\nb",
    "\r",
    "\t",
  ],
  "k".repeat(251),
  "水".repeat(90),
];

export const texts = fc.oneof(
  { weight: 4, arbitrary: fc.constantFrom(...AWKWARD) },
  {
    weight: 2,
    arbitrary: fc.tuple(fc.constantFrom(...AWKWARD), fc.constantFrom(...AWKWARD)).map((parts) => parts.join("")),
  },
  fc.string({ maxLength: 8 }),
  fc.string({ unit: "binary", maxLength: 4 }),
);

export const recordOf = (values, keys = texts) =>
  fc.array(fc.tuple(keys, values), { maxLength: 5 }).map(Object.fromEntries);

function valuesOf(scalars, keys = texts) {
  return fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      scalars,
      scalars,
      fc.array(tie("value"), { maxLength: 4 }),
      recordOf(tie("value"), keys),
    ),
  })).value;
}

export const numbers = fc.oneof(fc.integer({ min: -9, max: 99 }), fc.double({ noNaN: true, noDefaultInfinity: true }));
export const jsonValues = valuesOf(fc.oneof(texts, texts, numbers, fc.boolean(), fc.constant(null)));
export const containers = fc.oneof(recordOf(jsonValues), recordOf(jsonValues), fc.array(jsonValues, { maxLength: 5 }));

const encodableTexts = texts.filter((text) => !/\p{Cs}/u.test(text));
export const tomlKeys = encodableTexts;
export const tomlValues = valuesOf(fc.oneof(encodableTexts, numbers, fc.boolean()), tomlKeys);
