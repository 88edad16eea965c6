import type { Format, LoadOptions } from "@dirobj/directory-to-object/interfaces";
import type { CommitOptions, ValueStorageHandlerOptions } from "../types/options.ts";

/**
 * Options of {@linkcode splitDocument}. The split records its rules in `.dirobj.json`, so later calls need not repeat
 * them. A rule that is given again replaces the recorded one.
 */
export interface SplitOptions
  extends
    Pick<LoadOptions, "encoding" | "limits">,
    Pick<ValueStorageHandlerOptions, "dryRun" | "identity">,
    CommitOptions {
  /**
   * The document's format, or its name: JSON, JSONC, JSON5, YAML, TOML, or a format of your own that has `members`.
   * Default: the format of an earlier split, or the one for the file's extension.
   */
  format?: Format | string | undefined;
  /** The YAML version of a document that has no `%YAML` line. */
  yamlVersion?: "1.1" | "1.2" | undefined;
  /** How many levels of the document become directories. The root is the first level. */
  depth?: number | undefined;
  /** Globs of the objects and arrays that become directories, such as `"/paths"`. */
  split?: string | readonly string[] | undefined;
  /**
   * Moves strings and lists of lines into files of their own. Each key is a glob, and its value is the extension for
   * those files, as in `{ "/main/func": ".js" }`.
   */
  extract?: Readonly<Record<string, string>> | undefined;
  /** Globs of the values that change on every export, such as `"/version"`. */
  volatile?: string | readonly string[] | undefined;
  /** Adds the rules for a tool's exports: `"node-red"`, `"n8n"`, `"postman"`, `"grafana"` or `"notebook"`. */
  preset?: string | undefined;
  /** Called with the name of a preset that seems to fit the document, on a first split with no `preset`. */
  onPreset?: ((name: string) => void) | undefined;
  /**
   * Lays an existing split out as if it were new. This may rename parts, turn files into directories or back, and move
   * note files into `.dirobj`. Default `false`.
   */
  tidy?: boolean | undefined;
  /** Replaces the data in the directory even if it is not a split of this document. Default `false`. */
  force?: boolean | undefined;
}

/** Options of {@linkcode joinDocument} and {@linkcode checkDocument}. */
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
  /** Treats git's conflict markers in a part as ordinary text. Default `false`: they are an error. */
  keepMarkers?: boolean | undefined;
}

/** Options of {@linkcode joinToFile}. */
export interface JoinToFileOptions extends JoinOptions {
  /** Replaces the file even if it holds an unrelated document. Default `false`. */
  force?: boolean | undefined;
}
