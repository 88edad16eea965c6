import { XMLParser, XMLValidator } from "fast-xml-parser";

/** Attributes are `@name`, text beside them is `#text`, and every value is a string. */
export function parseXml(text: string): unknown {
  const verdict = XMLValidator.validate(text);
  if (verdict !== true) {
    throw Object.assign(new SyntaxError("ill-formed XML"), { line: verdict.err.line, column: verdict.err.col ?? 1 });
  }
  return new XMLParser({
    ignoreAttributes: false,
    attributeNamePrefix: "@",
    ignoreDeclaration: true,
    parseTagValue: false,
    htmlEntities: true,
  }).parse(text);
}
