// Lays a scanner's report out for people: a folder for each target, and its findings as a spreadsheet.
// The report is made up, in the shape that Trivy writes.
// It writes to the directory that it is given, or to a temporary one.
import { Handlers, storeObjectToDirectory } from "@dirobj/object-to-directory";
import { json2csv } from "json-2-csv";
import { mkdtempSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import process from "node:process";

const destination = process.argv[2] ?? mkdtempSync(`${tmpdir()}/report-`);
const report: unknown = JSON.parse(readFileSync(new URL("report.json", import.meta.url), "utf8"));
const csv = Handlers.customFile({ extension: ".csv", serializer: json2csv });
const text = Handlers.textFile();

const { created } = await storeObjectToDirectory(destination, report, [
  text,
  Handlers.arrayToDirectory({ keyProperty: "Target", handlers: [csv.whenIsArray(), text] }).whenPathMatches("/Results"),
  Handlers.jsonFile(),
]);
console.log([destination, ...created].join("\n  "));
