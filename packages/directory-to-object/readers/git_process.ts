import { Buffer } from "node:buffer";
import { type ChildProcessWithoutNullStreams, execFile, spawn } from "node:child_process";

/** The working directory and the environment in which to run git. */
export interface Site {
  readonly cwd: string;
  readonly env: Record<string, string | undefined>;
}

/** Runs git to its end. A failure carries the first line that git gave. */
export function runGit(site: Site, args: string[], signal: AbortSignal | undefined): Promise<string> {
  return new Promise((resolve, reject) => {
    execFile(
      "git",
      args,
      { ...site, maxBuffer: 2 ** 29, ...(signal && { signal }) },
      (error, output, complaint) => {
        if (!error) return resolve(output);
        const reason = error.code === "ENOENT"
          ? "git is not installed"
          : complaint.split("\n")[0]!.replace(/^fatal: /, "");
        reject(new Error(reason || error.message));
      },
    );
  });
}

interface BlobRequest {
  resolve(bytes: Uint8Array): void;
  reject(error: Error): void;
}

/** One `git cat-file --batch`, which answers in the order in which it is asked. */
export class BlobReader {
  readonly #child: ChildProcessWithoutNullStreams;
  readonly #closed: Promise<void>;
  readonly #requests: BlobRequest[] = [];
  #chunks: Buffer[] = [];
  #buffered = 0;
  /** The size of the blob whose header has been read. */
  #expected: number | undefined;
  #failure: Error | undefined;

  constructor(site: Site) {
    this.#child = spawn("git", ["cat-file", "--batch"], site);
    this.#child.stdout.on("data", (chunk: Buffer) => this.#receive(chunk));
    this.#child.stderr.resume();
    // A broken pipe is reported by the close that follows it.
    this.#child.stdin.on("error", () => {});
    this.#closed = new Promise((resolve) => {
      const end = (): void => {
        this.#failure = new Error("git ended before it had answered");
        for (const request of this.#requests.splice(0)) request.reject(this.#failure);
        resolve();
      };
      this.#child.on("close", end).on("error", end);
    });
  }

  #receive(chunk: Buffer): void {
    this.#chunks.push(chunk);
    this.#buffered += chunk.length;
    if (this.#buffered <= (this.#expected ?? 0)) return;
    let rest = Buffer.concat(this.#chunks);
    for (;;) {
      const end = this.#expected ?? rest.indexOf("\n");
      if (end < 0 || end >= rest.length) break;
      if (this.#expected !== undefined) {
        this.#requests.shift()!.resolve(rest.subarray(0, end));
        this.#expected = undefined;
      } else {
        const size = rest.toString("latin1", 0, end).split(" ")[2];
        if (size === undefined) this.#requests.shift()!.reject(new Error("the repository lacks this file's content"));
        else this.#expected = Number(size);
      }
      rest = rest.subarray(end + 1);
    }
    this.#chunks = [rest];
    this.#buffered = rest.length;
  }

  read(id: string): Promise<Uint8Array> {
    return new Promise((resolve, reject) => {
      if (this.#failure) return reject(this.#failure);
      this.#requests.push({ resolve, reject });
      this.#child.stdin.write(`${id}\n`);
    });
  }

  close(): Promise<void> {
    this.#child.stdin.end();
    return this.#closed;
  }
}
