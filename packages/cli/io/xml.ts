import { XMLParser, XMLValidator } from "fast-xml-parser";

/** Attributes are `@name`, text beside them is `#text`, and every value is a string. */
export function parseXml(text: string): unknown {
  const verdict = XMLValidator.validate(text);
  if (verdict !== true) {
    // Defined, not assigned: on Bun an error has hidden properties of these names already.
    throw Object.defineProperties(new SyntaxError("ill-formed XML"), {
      line: { value: verdict.err.line, enumerable: true },
      column: { value: verdict.err.col ?? 1, enumerable: true },
    });
  }
  return new XMLParser({
    ignoreAttributes: false,
    attributeNamePrefix: "@",
    ignoreDeclaration: true,
    parseTagValue: false,
    htmlEntities: true,
  }).parse(text);
}
