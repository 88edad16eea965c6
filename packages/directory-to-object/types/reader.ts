/** Options of a call that can be cancelled. */
export interface WithOptionalSignal {
  /** Cancels the call, which then fails with the signal's reason. */
  signal?: AbortSignal | undefined;
}

/** What an entry is. A link that is followed has the type of its target. */
export type DirectoryEntryType = "file" | "directory" | "other";

/** One entry of a directory. */
export interface DirectoryEntry {
  /** The name within its directory. */
  name: string;
  /** The kind of entry. */
  type: DirectoryEntryType;
  /** The URL by which the reader finds the entry. */
  url: URL;
}

/** An entry, and its place in the tree being loaded. */
export interface DirectoryEntryInContext extends DirectoryEntry {
  /** The path from the root, such as `/sub/a.json`, with names as they are on disk. `""` for the root itself. */
  relativePath: string;
}

/** A directory's listing. */
export interface DirectoryContents {
  /** The entries, in any order. */
  entries: DirectoryEntry[];
  /** A different reader to use for everything below this directory. */
  innerFileSystemReader?: FileSystemReader | undefined;
  /** Called once the directory has loaded or failed. */
  dispose?(): void | Promise<void>;
}

/** Options of {@linkcode FileSystemReader.readTextFromFile}. */
export interface ReadTextFromFileOptions extends WithOptionalSignal {
  /** The encoding of files that have no BOM and are not UTF-8. By default they are an error. */
  encoding?: string | undefined;
}

/** Options of {@linkcode FileSystemReader.readBinaryFromFile}. */
export interface ReadBinaryFromFileOptions extends WithOptionalSignal {}

/** Options of {@linkcode FileSystemReader.readDirectoryContents}. */
export interface ReadDirectoryContentsOptions extends WithOptionalSignal {
  /**
   * `true` follows every link, and `false` none. By default, only links that stay inside the directory are followed.
   */
  includeSymlinks?: boolean | undefined;
}

/** A place that directories can be loaded from. URLs may have any scheme. */
export interface FileSystemReader {
  /** Names the reader in messages. */
  readonly name: string;
  /** Reads a file as text. */
  readTextFromFile(url: URL, options?: ReadTextFromFileOptions): Promise<string>;
  /** Reads a file as bytes. */
  readBinaryFromFile(url: URL, options?: ReadBinaryFromFileOptions): Promise<Uint8Array>;
  /** Lists a directory. */
  readDirectoryContents(url: URL, options?: ReadDirectoryContentsOptions): Promise<DirectoryContents>;
}

/** A reader of this package. It takes paths as well as URLs. */
export interface BuiltInReader extends FileSystemReader {
  /** Reads a file as text. */
  readTextFromFile(location: string | URL, options?: ReadTextFromFileOptions): Promise<string>;
  /** Reads a file as bytes. */
  readBinaryFromFile(location: string | URL, options?: ReadBinaryFromFileOptions): Promise<Uint8Array>;
  /** Lists a directory. A link that is not followed has the type `"other"`. */
  readDirectoryContents(location: string | URL, options?: ReadDirectoryContentsOptions): Promise<DirectoryContents>;
}
