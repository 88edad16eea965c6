// Lays a scanner's report out for people: a folder for each target, and its findings as a spreadsheet.
// The report is made up, in the shape that Trivy writes. Give it a directory to write to.
import { Handlers, storeObjectToDirectory } from "@dirobj/object-to-directory";
import { json2csv } from "json-2-csv";
import { readFileSync } from "node:fs";
import process from "node:process";

const report: unknown = JSON.parse(readFileSync(new URL("report.json", import.meta.url), "utf8"));
const csv = Handlers.customFile({ extension: ".csv", serializer: json2csv });
const text = Handlers.textFile();

const { created } = await storeObjectToDirectory(process.argv[2] ?? "report", report, [
  text,
  Handlers.arrayToDirectory({ keyProperty: "Target", handlers: [csv.whenIsArray(), text] }).whenPathMatches("/Results"),
  Handlers.jsonFile(),
]);
console.log(created.join("\n"));
