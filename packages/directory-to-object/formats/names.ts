import { FormatNames } from "../syntax/format_names.ts";
import { jsonFormat } from "./json/format.ts";

export const formatNames: FormatNames = new FormatNames("directory-to-object", jsonFormat);
