import type { Format, LoadOptions } from "@dirobj/directory-to-object/interfaces";
import type { CommitOptions, ValueStorageHandlerOptions } from "../types/options.ts";

/** Options of {@linkcode splitDocument}. A rule that is given replaces the one that the directory has recorded. */
export interface SplitOptions
  extends
    Pick<LoadOptions, "encoding" | "limits">,
    Pick<ValueStorageHandlerOptions, "dryRun" | "identity">,
    CommitOptions {
  /** JSON, JSONC, JSON5, YAML, TOML, its name, or a format with `members`. Default: that of an earlier split, or that of the extension. */
  format?: Format | string | undefined;
  /** Of YAML with no `%YAML` line. */
  yamlVersion?: "1.1" | "1.2" | undefined;
  /** How many levels are directories. The root is the first. */
  depth?: number | undefined;
  /** Globs of the containers that are directories, such as `"/paths"`. */
  split?: string | readonly string[] | undefined;
  /** By glob, the extensions of strings and lists of lines that get files of their own, as in `{ "/main/func": ".js" }`. */
  extract?: Readonly<Record<string, string>> | undefined;
  /** Globs of the values that change on every export, such as `"/version"`. */
  volatile?: string | readonly string[] | undefined;
  /** Adds the rules for a tool's exports: `"node-red"`, `"n8n"`, `"postman"`, `"grafana"` or `"notebook"`. */
  preset?: string | undefined;
  /** On a first split with no `preset`, gets the name of the one that seems to fit the document. */
  onPreset?: ((name: string) => void) | undefined;
  /** Lays an old split out as a first one would be: files and directories, names, and no note files. Default `false`. */
  tidy?: boolean | undefined;
  /** Replaces the data in a directory that is no split of this document. Default `false`. */
  force?: boolean | undefined;
}

/** Options of {@linkcode joinDocument}: those of a load that apply, and its own. */
export interface JoinOptions extends
  Pick<
    LoadOptions,
    | "fileSystemReader"
    | "ignore"
    | "includeSymlinks"
    | "limits"
    | "onProgress"
    | "onWait"
    | "onWarning"
    | "signal"
    | "waitMs"
  > {
  /** The format that the document was split with, if that is not a built-in one. */
  format?: Format | string | undefined;
  /** Takes git's conflict markers in a part for the document's own text. Default `false`: they are an error. */
  keepMarkers?: boolean | undefined;
}

/** Options of {@linkcode joinToFile}. */
export interface JoinToFileOptions extends JoinOptions {
  /** Replaces a file that is no version of this document. Default `false`. */
  force?: boolean | undefined;
}
